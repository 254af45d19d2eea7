package io.github.fairsync.core.classic;

import io.github.fairsync.core.classic.agreement.BouncerGrid;
import io.github.fairsync.core.classic.threads.Slots;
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
 * <p><i>m</i> callers get distinct names from 0 to <i>m</i>(<i>m</i> + 1)/2 - 1. It is wait-free, and a caller visits at
 * most <i>m</i> splitters. It takes fewer steps than {@link Renaming}, and its names are larger.
 */
public final class NamingGrid {
    private final Slots slots;
    private final BouncerGrid algorithm;

    /**
     * Creates a grid that has given out no name.
     *
     * @param threads the most threads that will take part
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 1,024
     */
    public NamingGrid(int threads) {
        slots = Slots.oneShot("naming grid", Slots.checkSize("threads", threads, Slots.MOST_IF_QUADRATIC));
        algorithm = new BouncerGrid(VolatileMemory.INSTANCE, threads);
    }

    /**
     * Gives this thread a name.
     *
     * @return a name that no other caller gets
     * @throws IllegalStateException if this thread has called before, or the stated number of threads already have
     */
    public int acquireName() {
        return algorithm.rename(slots.take());
    }
}
