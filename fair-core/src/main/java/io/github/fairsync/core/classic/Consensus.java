package io.github.fairsync.core.classic;

import io.github.fairsync.core.classic.agreement.LevelConsensus;
import io.github.fairsync.core.classic.threads.Backoff;
import io.github.fairsync.core.classic.threads.Slots;
import io.github.fairsync.core.classic.threads.VolatileMemory;
import java.util.Objects;

/**
 * One-shot agreement on a value from reads and writes alone, after Taubenfeld, <cite>Waiting in Concurrent
 * Algorithms</cite>.
 *
 * <pre>{@code
 * Consensus<String> colour = new Consensus<>(4);
 * String agreed = colour.decide("green"); // the same in every thread
 * }</pre>
 *
 * <p>Every call gets the same value, which one of them proposed. Any thread may call, as often as it likes. Nobody waits for a thread that has not called. It is
 * starvation-free and 2-waiting: one step enables the leader, and one more enables everyone else. Unlike a
 * compare-and-set it is not wait-free, so a caller that stalls can hold up the others.
 *
 * @param <T> the type of the value
 */
public final class Consensus<T> {
    private final Slots slots;
    private final LevelConsensus<T> algorithm;

    /**
     * Creates an undecided object.
     *
     * @param threads the most calls that may be in progress at once
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public Consensus(int threads) {
        slots = Slots.lowestFree("consensus", threads);
        algorithm = new LevelConsensus<>(VolatileMemory.INSTANCE, threads);
    }

    /**
     * Proposes a value and waits for the decision. Actions before the winning proposal <i>happen-before</i> every return.
     *
     * @param proposal this thread's value
     * @return the agreed value
     * @throws NullPointerException if {@code proposal} is null
     * @throws IllegalStateException if the stated number of calls are already in progress
     */
    public T decide(T proposal) {
        Objects.requireNonNull(proposal, "proposal");
        Backoff waiting = Backoff.uninterruptible(this);
        int slot = slots.take();
        // A slot is given back only after the decision, so the algorithm never meets the same slot twice.
        T decided = algorithm.decision();
        T agreed = decided != null ? decided : algorithm.decide(slot, proposal, waiting);
        slots.release(slot);
        return agreed;
    }
}
