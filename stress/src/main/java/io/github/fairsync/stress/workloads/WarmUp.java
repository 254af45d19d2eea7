package io.github.fairsync.stress.workloads;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;

/**
 * How a JVM runs before it is measured: in rounds, until one in which the compiler had little to do. A compiler at work
 * takes one of the cores, and some subjects have much more code than others.
 *
 * @param round how long a round lasts
 * @param mostRounds how many there are if the compiler never settles
 */
public record WarmUp(Duration round, int mostRounds) {
    /** The compiler has settled if it worked for no more than one part in so many of a round. */
    private static final int SETTLED = 10;

    /** Does the workload, unmeasured, for about the given time. */
    interface Round {
        void run(Duration time) throws InterruptedException;
    }

    /** Returns the same with rounds that are longer by a factor. */
    public WarmUp times(int factor) {
        return new WarmUp(round.multipliedBy(factor), mostRounds);
    }

    Duration longest() {
        return round.multipliedBy(mostRounds);
    }

    void run(Round workload) throws InterruptedException {
        for (int left = mostRounds; left > 0; left--) {
            long before = compiledMillis();
            workload.run(round);
            if ((compiledMillis() - before) * SETTLED <= round.toMillis()) {
                return;
            }
        }
    }

    private static long compiledMillis() {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        return compiler != null && compiler.isCompilationTimeMonitoringSupported()
                ? compiler.getTotalCompilationTime()
                : 0;
    }
}
