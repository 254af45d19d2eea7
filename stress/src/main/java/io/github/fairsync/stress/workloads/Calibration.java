package io.github.fairsync.stress.workloads;

import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/**
 * Turns a time into rounds of {@link Pace#think}. It is measured once and sent to every fork, so that all subjects do
 * the same number of rounds.
 *
 * @param roundNanos how long one round takes
 * @param timingNanos how long it takes to time one call: two readings of the clock, and a histogram's entry
 */
public record Calibration(double roundNanos, double timingNanos) {
    /** For the workloads whose think time is a fixed number of rounds. */
    public static final Calibration NONE = new Calibration(1, 0);

    private static final long STEADY_NANOS = TimeUnit.MILLISECONDS.toNanos(300);
    private static final int STEADY_SAMPLES = 4_000;
    private static final double GAIN = 0.95;
    private static final int ROUNDS = 20_000;
    private static final int TIMINGS = 500;

    /** Takes the fastest of many short samples, and goes on for as long as the compiler still makes them faster. */
    public static Calibration measure() {
        Histogram times = CallTimes.histogram();
        long rounds = Long.MAX_VALUE;
        long timings = Long.MAX_VALUE;
        long lastGain = System.nanoTime();
        for (int steady = 0; steady < STEADY_SAMPLES || System.nanoTime() - lastGain < STEADY_NANOS; steady++) {
            long start = System.nanoTime();
            Pace.work(steady, ROUNDS);
            long middle = System.nanoTime();
            timeNothing(times);
            long end = System.nanoTime();
            if (middle - start < GAIN * rounds || end - middle < GAIN * timings) {
                lastGain = end;
                steady = 0;
            }
            rounds = Math.min(rounds, middle - start);
            timings = Math.min(timings, end - middle);
        }
        return new Calibration((double) Math.max(1, rounds) / ROUNDS, (double) timings / TIMINGS);
    }

    private static void timeNothing(Histogram times) {
        for (int call = 0; call < TIMINGS; call++) {
            long start = System.nanoTime();
            times.recordValue(System.nanoTime() - start);
        }
    }

    /** Does the work that would take {@code nanos} at the calibrated speed. */
    public void work(long nanos) {
        Pace.work(nanos, rounds(nanos));
    }

    int rounds(long nanos) {
        return (int) Math.round(nanos / roundNanos);
    }

    /** Returns the rounds that, together with the timing of a call, put {@code nanos} between two calls. */
    int roundsBetweenTimedCalls(long nanos) {
        return (int) Math.round(Math.max(0, nanos - timingNanos) / roundNanos);
    }

    public String describe() {
        return String.format(
                Locale.ROOT,
                "a round of work takes %.2f ns; timing a call takes %.0f ns, which count as work",
                roundNanos,
                timingNanos);
    }
}
