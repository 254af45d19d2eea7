package io.github.fairsync.core.classic;

import io.github.fairsync.core.Ring;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.ring.AdaptiveRing;
import io.github.fairsync.core.classic.ring.BitRing;
import io.github.fairsync.core.classic.ring.FastRing;
import io.github.fairsync.core.classic.ring.StateRing;
import io.github.fairsync.core.classic.threads.SlotRing;
import io.github.fairsync.core.classic.threads.Slots;
import io.github.fairsync.core.classic.threads.VolatileMemory;

/**
 * The rings of Taubenfeld, <cite>Fair Synchronization</cite>.
 *
 * <pre>{@code
 * Ring ring = ClassicRings.algorithm1(8);
 * AtomicLong total = new AtomicLong(1);
 * ring.run(() -> total.updateAndGet(value -> value * 2));
 * }</pre>
 *
 * <p>Each is starvation-free. Once a thread is past its doorway, a rival that begins later enters at most once before
 * that thread exits, and a rival that had already begun at most twice.
 *
 * <p>They differ from {@link Ring#create()} in these ways:
 *
 * <ul>
 *   <li>They serve a fixed number of threads <a href="package-summary.html#slots">at a time</a>.
 *   <li>The doorway takes several steps. Waiters are enabled in order, and all together, only while no thread stalls
 *       inside it.
 *   <li>A waiter cannot give up, so timed and interruptible entry throw {@link UnsupportedOperationException}.
 *   <li>They know their members. Re-entry, and an exit by a thread that is not inside, throw
 *       {@link IllegalStateException}.
 * </ul>
 */
public final class ClassicRings {
    private static final Memory MEMORY = VolatileMemory.INSTANCE;

    private ClassicRings() {}

    /**
     * Returns Algorithm 1, which uses one bit and <i>n</i> 4-valued registers. An entry scans every slot.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @return a new ring
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public static Ring algorithm1(int threads) {
        return new SlotRing(slots(threads), new StateRing(MEMORY, threads));
    }

    /**
     * Returns Algorithm 2, which uses 3<i>n</i> + 1 separate bits. An entry scans every slot.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @return a new ring
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public static Ring algorithm2(int threads) {
        return new SlotRing(slots(threads), new BitRing(MEMORY, threads));
    }

    /**
     * Returns Algorithm 1 with an atomic counter. A thread that is alone enters in five steps, whatever <i>n</i> is.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @return a new ring
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public static Ring fast(int threads) {
        return new SlotRing(slots(threads), new FastRing(MEMORY, threads));
    }

    /**
     * Returns Algorithm 1 over an active set made of registers. The steps of an entry, its doorway included, depend on
     * the active threads and not on <i>n</i>. Its memory is quadratic in <i>n</i>.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @return a new ring
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 1,024
     */
    public static Ring adaptive(int threads) {
        Slots.checkSize("threads", threads, Slots.MOST_IF_QUADRATIC);
        return new SlotRing(slots(threads), new AdaptiveRing(MEMORY, threads));
    }

    private static Slots slots(int threads) {
        return Slots.lowestFree("ring", threads);
    }
}
