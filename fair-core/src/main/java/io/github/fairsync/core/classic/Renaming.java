package io.github.fairsync.core.classic;

import io.github.fairsync.core.classic.agreement.AdaptiveRenaming;
import io.github.fairsync.core.classic.threads.Backoff;
import io.github.fairsync.core.classic.threads.Slots;
import io.github.fairsync.core.classic.threads.Tickets;
import io.github.fairsync.core.classic.threads.VolatileMemory;

/**
 * One-shot adaptive renaming from reads and writes alone: Theorem 6 of Taubenfeld, <cite>Waiting in Concurrent
 * Algorithms</cite>.
 *
 * <pre>{@code
 * Renaming renaming = new Renaming(8, 2);
 * int name = renaming.acquireName(); // 1, for a thread that is alone
 * }</pre>
 *
 * <p>With <i>k</i> elections, <i>m</i> calls get distinct names from 1 to max(<i>m</i>, 2<i>m</i> - <i>k</i> - 1). It
 * is starvation-free and (<i>k</i> + 1)-waiting, so more elections buy smaller names with more waiting. With none it is
 * wait-free. Unlike the values of an atomic counter, the names may have gaps.
 */
public final class Renaming {
    private final Tickets tickets;
    private final AdaptiveRenaming algorithm;

    /**
     * Creates an object that has given out no name.
     *
     * @param threads the most names that will be asked for, by any threads
     * @param elections how many of the lowest names are given by election
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536, or {@code elections} is not from 0 to
     *     {@code threads - 1}
     */
    public Renaming(int threads, int elections) {
        tickets = new Tickets(threads, Slots.MOST);
        if (elections < 0 || elections >= threads) {
            throw new IllegalArgumentException(
                    "elections must be from 0 to " + (threads - 1) + ", but is " + elections);
        }
        algorithm = new AdaptiveRenaming(VolatileMemory.INSTANCE, threads, elections);
    }

    /**
     * Gives out a name. Each call is a participant, even if its thread has called before.
     *
     * @return a name that no other call gets
     * @throws IllegalStateException if the stated number of names have been asked for
     */
    public int acquireName() {
        return algorithm.rename(tickets.next(), Backoff.uninterruptible(this));
    }
}
