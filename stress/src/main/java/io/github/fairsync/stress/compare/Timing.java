package io.github.fairsync.stress.compare;

import io.github.fairsync.stress.workloads.Pace;
import io.github.fairsync.stress.workloads.WarmUp;
import io.github.fairsync.stress.workloads.Workload;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How long and how often the user asked to measure.
 *
 * @param warmUp how long a JVM runs unmeasured, or null for until its compiler has settled
 * @param duration how long a measurement lasts, or null for the workload's usual time
 * @param think whether the workloads with a fixed think time keep it
 * @param runs how many JVMs each subject gets
 */
public record Timing(@Nullable Duration warmUp, @Nullable Duration duration, boolean think, int runs) {
    private static final int MOST_WARM_UPS = 6;

    public Timing {
        if (runs < 1) {
            throw new IllegalArgumentException("--runs must be at least 1, but is " + runs);
        }
    }

    /** The compiler needs twice as long when it has half the machine. */
    Pace pace(Workload workload, Environment environment) {
        boolean paced = workload.isPaced();
        // A program has only a point or two, so its warm-up need not take the paths of many.
        Duration round = Duration.ofMillis(paced && !workload.isProgram() ? 600 : 400);
        return new Pace(
                (warmUp == null ? new WarmUp(round, MOST_WARM_UPS) : new WarmUp(warmUp, 1))
                        .times(environment.oneCore() || environment.busy() ? 2 : 1),
                Objects.requireNonNullElse(duration, usualDuration(workload)),
                think || paced);
    }

    private static Duration usualDuration(Workload workload) {
        if (workload == Workload.COSTS) {
            return Duration.ofSeconds(
                    4); // in one second, a single slow task is a quarter of what one tenant in 50 is due
        }
        return Duration.ofMillis(workload.isPaced() ? 1_000 : 500);
    }
}
