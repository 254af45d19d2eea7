package io.github.fairsync.stress.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;

/** The conditions of a measurement. Only figures from one setting are compared with each other. */
public record Setting(String workload, String threads, int keys, boolean think, int cores, boolean busy, int java) {
    static final Comparator<Setting> BY_SIZE =
            Comparator.comparingInt(Setting::threadCount).thenComparingInt(Setting::keys);

    public Setting {
        if (!threads.matches("\\d{1,9}(x\\d{1,9})?")) {
            throw new IllegalArgumentException("'" + threads + "' is not a thread count");
        }
    }

    /** Returns the workload and its size, such as {@code pairs, 8 threads}. */
    public String brief() {
        return workload + ", " + size();
    }

    String size() {
        String size = threads + (threads.equals("1") ? " thread" : " threads");
        return keys == 0 ? size : String.format(Locale.ROOT, "%s, %,d keys", size, keys);
    }

    /** Returns the number of threads, producers and consumers together. */
    int threadCount() {
        return Arrays.stream(threads.split("x")).mapToInt(Integer::parseInt).sum();
    }

    /** Returns the rest, such as {@code Java 17, 2 cores, no think time}. */
    public String conditions() {
        return "Java " + java + ", " + cores + (cores == 1 ? " core" : " cores") + (think ? "" : ", no think time")
                + (busy ? ", beside a busy process" : "");
    }
}
