package io.github.fairsync.stress.workloads;

import java.time.Duration;

/**
 * The timing of a trial.
 *
 * @param warmUp how it runs unmeasured
 * @param duration how long it counts calls, and then how long it times them; a paced workload does both at once
 * @param think whether a thread works by itself after each call
 */
public record Pace(WarmUp warmUp, Duration duration, boolean think) {
    private static final int THINK_ROUNDS = 50;

    int thinkRounds() {
        return think ? THINK_ROUNDS : 0;
    }

    /** Thinks, starting from any number that is not negative, in a way that the compiler cannot drop. */
    static void work(long number, int rounds) {
        if (think(number + 1, rounds) == 0) {
            throw new AssertionError("a xorshift reaches zero only from zero");
        }
    }

    /** Does {@code rounds} of a 64-bit xorshift. The caller must keep the result, or the compiler drops the work. */
    static long think(long seed, int rounds) {
        long state = seed;
        for (int round = 0; round < rounds; round++) {
            state ^= state << 13;
            state ^= state >>> 7;
            state ^= state << 17;
        }
        return state;
    }
}
