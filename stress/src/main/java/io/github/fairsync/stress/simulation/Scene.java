package io.github.fairsync.stress.simulation;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.stress.report.Setting;

/**
 * One point of the {@code paced} workload on one machine.
 *
 * @param work the time between a thread's calls
 * @param maxPause the limit on a pause
 */
public record Scene(int cores, int threads, long work, long maxPause) {
    public static final long USUAL_PAUSE = Fairness.strict().maxPause().toNanos();

    private static final int MOST_CORES = 1_024;
    private static final int MOST_THREADS = 16_384;
    private static final long LONGEST_TIME = 10_000_000;
    private static final long LONGEST_PAUSE = 10_000_000_000L;

    public Scene {
        require(cores >= 1 && cores <= MOST_CORES, "cores must be from 1 to " + MOST_CORES);
        require(threads >= 1 && threads <= MOST_THREADS, "threads must be from 1 to " + MOST_THREADS + " in all");
        require(work >= 1 && work <= LONGEST_TIME, "work must be from 1 ns to 10 ms");
        require(maxPause >= 0 && maxPause <= LONGEST_PAUSE, "the limit on a pause must be from 0 to 10 s");
    }

    /** The library as it is, with its default policy. */
    public Scene(int cores, int threads, long work) {
        this(cores, threads, work, USUAL_PAUSE);
    }

    /** Says that the figures are simulated, and what is not as usual. */
    String options() {
        return "simulated" + (maxPause == USUAL_PAUSE ? "" : ", pauses up to " + Setting.micros(maxPause));
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
