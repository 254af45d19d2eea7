package io.github.fairsync.stress;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a time of at least a millisecond, such as {@code 500ms} or {@code 1.5s}. */
final class DurationConverter implements ITypeConverter<Duration> {
    private static final Pattern FORM = Pattern.compile("(\\d{1,6}(?:\\.\\d+)?)(ms|s)");

    @Override
    public Duration convert(String text) {
        Matcher matcher = FORM.matcher(text);
        if (matcher.matches()) {
            long millis = Math.round(
                    Double.parseDouble(matcher.group(1)) * (matcher.group(2).equals("s") ? 1_000 : 1));
            if (millis > 0) {
                return Duration.ofMillis(millis);
            }
        }
        throw new TypeConversionException("'" + text + "' is not a positive time such as 500ms or 2s");
    }
}
