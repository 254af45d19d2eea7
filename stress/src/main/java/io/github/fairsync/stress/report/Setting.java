package io.github.fairsync.stress.report;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;

/**
 * The conditions of a measurement. Only figures from one setting are compared with each other.
 *
 * @param work the nanoseconds of calibrated work between calls or in a task, or 0
 * @param variant whatever else distinguishes the point, in words, or empty
 * @param options the limit on a pause and the JVM's options, as far as the user set them
 */
public record Setting(
        String workload,
        String threads,
        int keys,
        long work,
        String variant,
        boolean think,
        int cores,
        boolean busy,
        int java,
        String options) {
    static final Comparator<Setting> BY_SIZE =
            Comparator.comparingInt(Setting::threadCount).thenComparingInt(Setting::keys);

    public Setting(String workload, String threads, int keys, boolean think, int cores, boolean busy, int java) {
        this(workload, threads, keys, 0, "", think, cores, busy, java, "");
    }

    public Setting {
        if (!threads.matches("\\d{1,9}(x\\d{1,9})?")) {
            throw new IllegalArgumentException("'" + threads + "' is not a thread count");
        }
    }

    /** Returns the workload and its size, such as {@code pairs, 8 threads}. */
    public String brief() {
        return workload + ", " + size();
    }

    /** Returns the point, such as {@code 64 threads, 2 us work}. */
    public String size() {
        return threads
                + (threads.equals("1") ? " thread" : " threads")
                + (keys == 0 ? "" : String.format(Locale.ROOT, ", %,d keys", keys))
                + (work == 0 ? "" : ", " + micros(work) + " work")
                + (variant.isEmpty() ? "" : ", " + variant);
    }

    Setting withoutWork() {
        return new Setting(workload, threads, keys, 0, variant, think, cores, busy, java, options);
    }

    /** Whether the workload has a calibrated pace. */
    boolean isPaced() {
        return work > 0 || !variant.isEmpty();
    }

    /** Whether speed is in requests of many calls each. */
    boolean countsRequests() {
        return workload.equals("server") || workload.equals("several");
    }

    /** Whether the user changed none of the conditions, and there was more than one core. */
    boolean isOrdinary() {
        return options.isEmpty() && think && !busy && cores > 1;
    }

    /** Returns nanoseconds as exact microseconds, such as {@code 0.7 us}. */
    public static String micros(long nanos) {
        return BigDecimal.valueOf(nanos, 3).stripTrailingZeros().toPlainString() + " us";
    }

    /** Returns the number of threads, producers and consumers together. */
    int threadCount() {
        return Arrays.stream(threads.split("x")).mapToInt(Integer::parseInt).sum();
    }

    /** Returns the rest, such as {@code Java 17, 2 cores, no think time}. */
    public String conditions() {
        return "Java " + java + ", " + cores + (cores == 1 ? " core" : " cores") + (think ? "" : ", no think time")
                + (busy ? ", beside a busy process" : "") + (options.isEmpty() ? "" : ", " + options);
    }
}
