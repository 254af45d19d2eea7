package io.github.fairsync.stress.soak;

import io.github.fairsync.stress.process.ThreadDump;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;

/**
 * Gives each drill a round in turn, over and over. The instances live for the whole run, so a leak adds up. The heap is
 * measured after every round, before the audit can tidy anything away.
 */
public final class Soak {
    private static final Duration LONGEST_ROUND = Duration.ofMillis(200);
    private static final Duration PROGRESS_INTERVAL = Duration.ofSeconds(5);

    /** Room for loaded classes and grown tables. A leak of one node in each step passes it within seconds. */
    private static final long HEAP_ALLOWANCE = 8 << 20;

    private final Map<String, Drill> drills;
    private final long seed;
    private final Duration patience;
    private final PrintWriter out;
    private Totals totals = Totals.NONE;
    private long rounds;
    private long firstHeap;
    private long lastHeap;
    private long peakHeap;

    Soak(Map<String, Drill> drills, long seed, Duration patience, PrintWriter out) {
        this.drills = drills;
        this.seed = seed;
        this.patience = patience;
        this.out = out;
    }

    /** Returns a soak of the classes in whose names {@code filter} is found, of which there must be one. */
    public static Soak of(Pattern filter, long seed, Duration patience, PrintWriter out) {
        Map<String, Drill> drills = Drills.all();
        drills.keySet().removeIf(filter.asPredicate().negate());
        if (drills.isEmpty()) {
            throw new IllegalArgumentException("no class matches '" + filter + "'");
        }
        return new Soak(drills, seed, patience, out);
    }

    /** Returns whether all was well. */
    public boolean run(Duration time) throws InterruptedException {
        out.printf(Locale.ROOT, "Soaking %d subjects for %s with --seed %d%n", drills.size(), clock(time), seed);
        SplittableRandom random = new SplittableRandom(seed);
        Duration evenShare = time.dividedBy(drills.size());
        Duration roundTime = evenShare.compareTo(LONGEST_ROUND) < 0 ? evenShare : LONGEST_ROUND;
        firstHeap = liveBytes();
        long start = System.nanoTime();
        Duration nextProgress = PROGRESS_INTERVAL;
        while (true) {
            for (Map.Entry<String, Drill> drill : drills.entrySet()) {
                try {
                    play(new Round(drill.getValue(), random.split(), patience), roundTime);
                } catch (ExecutionException e) {
                    reportFault(drill.getKey(), Objects.requireNonNull(e.getCause()));
                    return false;
                }
                Duration elapsed = Duration.ofNanos(System.nanoTime() - start);
                if (elapsed.compareTo(time) >= 0 && rounds >= drills.size()) {
                    reportSuccess(elapsed);
                    return true;
                }
                if (elapsed.compareTo(nextProgress) >= 0) {
                    out.printf("%s  %s, heap %s%n", clock(elapsed), totals, megabytes(lastHeap));
                    nextProgress = elapsed.plus(PROGRESS_INTERVAL);
                }
            }
        }
    }

    private void play(Round round, Duration time) throws ExecutionException, InterruptedException {
        rounds++;
        totals = totals.plus(round.run(time));
        lastHeap = liveBytes();
        peakHeap = Math.max(peakHeap, lastHeap);
        if (lastHeap - firstHeap > HEAP_ALLOWANCE) {
            throw new ExecutionException(new AssertionError("leaked, here or in earlier rounds: the heap grew from "
                    + megabytes(firstHeap) + " to " + megabytes(lastHeap)));
        }
        round.audit();
    }

    private void reportSuccess(Duration elapsed) {
        out.printf(Locale.ROOT, "No fault in %s: %,d rounds, %s.%n", clock(elapsed), rounds, totals);
        out.printf(
                "Heap: %s at first, %s at most, %s at last.%n",
                megabytes(firstHeap), megabytes(peakHeap), megabytes(lastHeap));
    }

    private void reportFault(String drill, Throwable fault) {
        String dump = ThreadDump.take();
        fault.printStackTrace(out);
        out.printf("%nThread dump:%n%s%n", dump);
        out.printf(Locale.ROOT, "FAULT in %s, round %d, with --seed %d: %s%n", drill, rounds, seed, fault);
    }

    private static long liveBytes() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }

    private static String megabytes(long bytes) {
        return String.format(Locale.ROOT, "%.1f MB", bytes / (double) (1 << 20));
    }

    private static String clock(Duration time) {
        return String.format(Locale.ROOT, "%d:%02d", time.toMinutes(), time.toSecondsPart());
    }
}
