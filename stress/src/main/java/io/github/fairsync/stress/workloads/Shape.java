package io.github.fairsync.stress.workloads;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The size of a trial.
 *
 * @param threads how many threads there are, the consumers apart
 * @param consumers how many threads only take, or 0
 * @param keys how many keys a map holds, or 0
 */
public record Shape(int threads, int consumers, int keys) {
    private static final Pattern FORM = Pattern.compile("([1-9]\\d{0,5})(?:x([1-9]\\d{0,5}))?");

    /** Reads a count such as {@code 8}, or producers by consumers such as {@code 32x4}. */
    public static Shape parse(String text) {
        Matcher matcher = FORM.matcher(text);
        if (!matcher.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a thread count such as 8 or 32x4");
        }
        int consumers = matcher.group(2) == null ? 0 : Integer.parseInt(matcher.group(2));
        return new Shape(Integer.parseInt(matcher.group(1)), consumers, 0);
    }

    public Shape withKeys(int count) {
        return new Shape(threads, consumers, count);
    }

    /** Returns the threads in the form that {@link #parse} reads. */
    public String label() {
        return consumers == 0 ? Integer.toString(threads) : threads + "x" + consumers;
    }
}
