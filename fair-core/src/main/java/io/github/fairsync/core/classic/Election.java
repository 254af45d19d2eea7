package io.github.fairsync.core.classic;

import io.github.fairsync.core.classic.agreement.LevelElection;
import io.github.fairsync.core.classic.threads.Backoff;
import io.github.fairsync.core.classic.threads.Slots;
import io.github.fairsync.core.classic.threads.VolatileMemory;

/**
 * One-shot choice of a leader from reads and writes alone: {@link Consensus} on the callers' identities.
 *
 * <pre>{@code
 * Election election = new Election(4);
 * if (election.elect()) {
 *     System.out.println("this thread leads");
 * }
 * }</pre>
 *
 * <p>Exactly one caller wins. It is starvation-free and 2-waiting. Unlike a test-and-set it is not wait-free, so a
 * caller that stalls can hold up the others.
 */
public final class Election {
    private final Slots slots;
    private final LevelElection algorithm;

    /**
     * Creates an election with no leader yet.
     *
     * @param threads the most threads that will take part
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public Election(int threads) {
        slots = Slots.oneShot("election", threads);
        algorithm = new LevelElection(VolatileMemory.INSTANCE, threads);
    }

    /**
     * Stands for election and waits for the outcome.
     *
     * @return whether this thread is the leader
     * @throws IllegalStateException if this thread has called before, or the stated number of threads already have
     */
    public boolean elect() {
        return algorithm.elect(slots.take(), Backoff.uninterruptible(this));
    }
}
