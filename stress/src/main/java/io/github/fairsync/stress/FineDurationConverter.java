package io.github.fairsync.stress;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a time that may be zero or tiny: {@code 700ns}, {@code 0.7us}, {@code 2ms}, or a plain number of us. */
final class FineDurationConverter implements ITypeConverter<Duration> {
    private static final Pattern FORM = Pattern.compile("(\\d{1,6}(?:\\.\\d+)?)(ns|us|\u00b5s|ms|s|)");

    @Override
    public Duration convert(String text) {
        Matcher matcher = FORM.matcher(text);
        if (!matcher.matches()) {
            throw new TypeConversionException("'" + text + "' is not a time such as 0.7 (microseconds), 200ns or 2ms");
        }
        double nanosEach = switch (matcher.group(2)) {
            case "ns" -> 1;
            case "ms" -> 1e6;
            case "s" -> 1e9;
            default -> 1e3;
        };
        return Duration.ofNanos(Math.round(Double.parseDouble(matcher.group(1)) * nanosEach));
    }
}
