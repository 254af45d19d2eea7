package io.github.fairsync.stress.report;

import java.awt.BasicStroke;
import java.awt.geom.Ellipse2D;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** A chart of one figure against the work between calls, with a line for each subject. */
final class Curves {
    private static final double NANOS_PER_MICRO = 1_000;

    private Curves() {}

    /** Takes rows that differ only in their subject and their work, which must not be zero. */
    static JFreeChart againstWork(List<Row> rows, Metric metric, Palette palette) {
        // Speeds span decades, which would hide a loss of a third.
        boolean relative = metric == Metric.SPEED
                && rows.stream().anyMatch(row -> row.subject().equals(row.peer()));
        boolean linear = relative || metric == Metric.SHARE;
        XYSeriesCollection data = new XYSeriesCollection();
        XYLineAndShapeRenderer lines = new XYLineAndShapeRenderer();
        Tables.group(rows, Row::subject).forEach((subject, own) -> {
            XYSeries series = new XYSeries(subject);
            for (Row row : own) {
                double value = relative ? Ratio.SPEED_VS_PEER.of(row, rows) : row.get(metric);
                if (value > 0 || (linear && value == 0)) {
                    series.add(row.setting().work() / NANOS_PER_MICRO, value);
                }
            }
            int index = data.getSeriesCount();
            data.addSeries(series);
            lines.setSeriesPaint(index, palette.of(subject));
            lines.setSeriesStroke(index, new BasicStroke(2.5f));
            lines.setSeriesShape(index, new Ellipse2D.Double(-3.5, -3.5, 7, 7));
        });
        XYPlot plot = new XYPlot(data, workAxis(data), relative ? ratioAxis(data) : valueAxis(data, metric), lines);
        plot.setDomainGridlinesVisible(false);
        plot.setRangeGridlinePaint(Panels.GRID);
        plot.setRangeGridlineStroke(new BasicStroke(1));
        plot.getDomainAxis().setLabelFont(Panels.TEXT);
        plot.getDomainAxis().setTickLabelFont(Panels.TEXT);
        plot.getRangeAxis().setTickLabelFont(Panels.TEXT);
        return Panels.framed(relative ? "Speed over the unfair class's" : Panels.title(metric, rows), plot);
    }

    private static ValueAxis workAxis(XYSeriesCollection data) {
        LogAxis axis = decades(data.getDomainLowerBound(false), data.getDomainUpperBound(false));
        axis.setLabel("work between calls (us)");
        axis.setNumberFormatOverride(new DecimalFormat("0.###", DecimalFormatSymbols.getInstance(Locale.ROOT)));
        return axis;
    }

    private static ValueAxis ratioAxis(XYSeriesCollection data) {
        NumberAxis axis = new NumberAxis();
        double most = data.getRangeUpperBound(false);
        axis.setRange(0, 1.1 * (most > 1 ? most : 1));
        axis.setNumberFormatOverride(new DecimalFormat("0.##x", DecimalFormatSymbols.getInstance(Locale.ROOT)));
        return axis;
    }

    private static ValueAxis valueAxis(XYSeriesCollection data, Metric metric) {
        if (metric == Metric.SHARE) {
            NumberAxis axis = new NumberAxis();
            axis.setRange(-0.04, 1.04);
            axis.setTickUnit(new NumberTickUnit(0.25, new MetricFormat(metric)));
            return axis;
        }
        double least = Math.pow(10, Math.floor(Math.log10(data.getRangeLowerBound(false))));
        double most = Math.pow(10, Math.ceil(Math.log10(data.getRangeUpperBound(false))));
        LogAxis axis = decades(least, most);
        axis.setNumberFormatOverride(new MetricFormat(metric));
        return axis;
    }

    private static LogAxis decades(double least, double most) {
        LogAxis axis = new LogAxis();
        axis.setTickUnit(new NumberTickUnit(1));
        axis.setMinorTickCount(1);
        if (least <= most) { // not so if there are no figures
            axis.setRange(least / 1.3, most * 1.3);
        }
        return axis;
    }
}
