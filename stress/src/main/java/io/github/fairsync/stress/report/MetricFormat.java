package io.github.fairsync.stress.report;

import java.text.FieldPosition;
import java.text.NumberFormat;
import java.text.ParsePosition;

/** Writes the numbers of a chart as the tables do. */
@SuppressWarnings("serial") // never serialized
final class MetricFormat extends NumberFormat {
    private final Metric metric;

    MetricFormat(Metric metric) {
        this.metric = metric;
    }

    @Override
    @SuppressWarnings("JdkObsolete") // the signature is NumberFormat's
    public StringBuffer format(double number, StringBuffer text, FieldPosition position) {
        return text.append(metric.format(number));
    }

    @Override
    public StringBuffer format(long number, StringBuffer text, FieldPosition position) {
        return format((double) number, text, position);
    }

    @Override
    public Number parse(String text, ParsePosition position) {
        throw new UnsupportedOperationException("charts only write numbers");
    }
}
