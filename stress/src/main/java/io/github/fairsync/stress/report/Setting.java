package io.github.fairsync.stress.report;

import java.util.Locale;

/** The conditions of a measurement. Only figures from one setting are compared with each other. */
public record Setting(String workload, String threads, int keys, boolean think, int cores, boolean busy, int java) {
    /** Returns the workload and its size, such as {@code pairs, 8 threads}. */
    public String brief() {
        String size = workload + ", " + threads + (threads.equals("1") ? " thread" : " threads");
        return keys == 0 ? size : String.format(Locale.ROOT, "%s, %,d keys", size, keys);
    }

    /** Returns the rest, such as {@code Java 17, 2 cores, no think time}. */
    public String conditions() {
        return "Java " + java + ", " + cores + (cores == 1 ? " core" : " cores") + (think ? "" : ", no think time")
                + (busy ? ", beside a busy process" : "");
    }
}
