package io.github.fairsync.stress.lincheck;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import io.github.fairsync.core.internal.platform.Headroom;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;

/** What all the checks' options start from. */
final class Scenarios {
    private Scenarios() {}

    /** So many random scenarios, in which three threads make two calls each, and so many schedules of each. */
    static ModelCheckingOptions of(int scenarios, int schedules) {
        return new ModelCheckingOptions()
                // It reads a flag that nobody writes. A switch of threads there would waste a schedule.
                .addGuarantee(forClasses(Headroom.class.getName()).allMethods().ignore())
                .threads(3)
                .actorsBefore(0)
                .actorsPerThread(2)
                .actorsAfter(2)
                .iterations(scenarios)
                .invocationsPerIteration(schedules);
    }

    /**
     * Adapts options to code that waits. To Lincheck a park returns at once, so a wait is a loop whose rounds are all
     * alike. It switches threads after a few, and takes only very many for a livelock.
     */
    static ModelCheckingOptions waiting(ModelCheckingOptions options) {
        return options.loopIterationsBeforeThreadSwitch(3).loopBound(1_000);
    }
}
