package io.github.fairsync.stress.subjects;

import io.github.fairsync.core.Fairness;
import java.time.Duration;

/**
 * What a trial asks of the instance that it measures.
 *
 * @param threads how many threads will use it; for a pool, how many workers it has
 * @param permits how many permits a semaphore has
 * @param maxPause the limit on a pause, for our classes
 */
public record Tuning(int threads, int permits, Duration maxPause) {
    public static final int USUAL_PERMITS = 4;
    public static final Duration USUAL_MAX_PAUSE = Fairness.strict().maxPause();

    Fairness strict() {
        return Fairness.strict().withMaxPause(maxPause);
    }

    Fairness bypass256() {
        return Fairness.bypass(256).withMaxPause(maxPause);
    }

    Fairness onContention() {
        return Fairness.onContention().withMaxPause(maxPause);
    }
}
