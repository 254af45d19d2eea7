package io.github.fairsync.stress.workloads;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The size of a trial: one point of a workload.
 *
 * @param threads how many threads there are, the consumers apart
 * @param consumers how many threads only take, or 0
 * @param keys how many keys a map holds, or 0
 * @param knobs the other quantities that the workload has
 */
public record Shape(int threads, int consumers, int keys, Map<Knob, Long> knobs) {
    private static final Pattern FORM = Pattern.compile("([1-9]\\d{0,5})(?:x([1-9]\\d{0,5}))?");

    public Shape(int threads, int consumers, int keys) {
        this(threads, consumers, keys, Map.of());
    }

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
        return new Shape(threads, consumers, count, knobs);
    }

    Shape withThreads(int threads, int consumers) {
        return new Shape(threads, consumers, keys, knobs);
    }

    public Shape with(Knob knob, long value) {
        Map<Knob, Long> changed = new EnumMap<>(Knob.class);
        changed.putAll(knobs);
        changed.put(knob, value);
        return new Shape(threads, consumers, keys, Collections.unmodifiableMap(changed));
    }

    /** Returns a quantity, or 0 if the workload has none of that kind. */
    public long get(Knob knob) {
        return knobs.getOrDefault(knob, 0L);
    }

    /** Returns the knobs other than the work in words, such as {@code 2 us inside, 10% writes}. */
    public String variant() {
        return knobs.entrySet().stream()
                .map(knob -> knob.getKey().describe(knob.getValue()))
                .filter(words -> !words.isEmpty())
                .collect(Collectors.joining(", "));
    }

    /** Returns the threads in the form that {@link #parse} reads. */
    public String label() {
        return consumers == 0 ? Integer.toString(threads) : threads + "x" + consumers;
    }
}
