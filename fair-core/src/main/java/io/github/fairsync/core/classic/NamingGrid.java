package io.github.fairsync.core.classic;

import io.github.fairsync.core.classic.agreement.BouncerGrid;
import io.github.fairsync.core.classic.threads.Slots;
import io.github.fairsync.core.classic.threads.Tickets;
import io.github.fairsync.core.classic.threads.VolatileMemory;

/**
 * One-shot renaming by a triangle of {@linkplain Splitter splitters}, after Herlihy and Shavit, <cite>Mutual
 * Exclusion</cite>.
 *
 * <pre>{@code
 * NamingGrid grid = new NamingGrid(8);
 * int name = grid.acquireName(); // 0, for a thread that is alone
 * }</pre>
 *
 * <p><i>m</i> calls get distinct names from 0 to <i>m</i>(<i>m</i> + 1)/2 - 1. It is wait-free, and a caller visits at
 * most <i>m</i> splitters. It takes fewer steps than {@link Renaming}, and its names are larger.
 */
public final class NamingGrid {
    private final Tickets tickets;
    private final BouncerGrid algorithm;

    /**
     * Creates a grid that has given out no name.
     *
     * @param threads the most names that will be asked for, by any threads
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 1,024
     */
    public NamingGrid(int threads) {
        tickets = new Tickets(threads, Slots.MOST_IF_QUADRATIC);
        algorithm = new BouncerGrid(VolatileMemory.INSTANCE, threads);
    }

    /**
     * Gives out a name. Each call is a participant, even if its thread has called before.
     *
     * @return a name that no other call gets
     * @throws IllegalStateException if the stated number of names have been asked for
     */
    public int acquireName() {
        return algorithm.rename(tickets.next());
    }
}
