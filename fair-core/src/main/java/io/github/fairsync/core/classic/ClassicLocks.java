package io.github.fairsync.core.classic;

import io.github.fairsync.core.classic.lock.Anderson;
import io.github.fairsync.core.classic.lock.Bakery;
import io.github.fairsync.core.classic.lock.ChenHuang;
import io.github.fairsync.core.classic.lock.Filter;
import io.github.fairsync.core.classic.lock.Lru;
import io.github.fairsync.core.classic.lock.OneBit;
import io.github.fairsync.core.classic.lock.Peterson;
import io.github.fairsync.core.classic.lock.Ringed;
import io.github.fairsync.core.classic.lock.TestAndSet;
import io.github.fairsync.core.classic.lock.Tournament;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.ring.StateRing;
import io.github.fairsync.core.classic.threads.SlotLock;
import io.github.fairsync.core.classic.threads.Slots;
import io.github.fairsync.core.classic.threads.VolatileMemory;
import java.util.concurrent.locks.Lock;

/**
 * Published mutual exclusion algorithms as {@link Lock}s. Each factory states its algorithm's guarantee.
 *
 * <pre>{@code
 * Lock lock = ClassicLocks.bakery(8);
 * lock.lock();
 * try {
 *     System.out.println("first come, first served");
 * } finally {
 *     lock.unlock();
 * }
 * }</pre>
 *
 * <p>They differ from {@link java.util.concurrent.locks.ReentrantLock} in these ways:
 *
 * <ul>
 *   <li>They serve a fixed number of threads <a href="package-summary.html#slots">at a time</a>.
 *   <li>They are not reentrant: a holder that locks again gets an {@link IllegalStateException}.
 *   <li>{@code newCondition} throws {@link UnsupportedOperationException}. So do {@code tryLock} and
 *       {@code lockInterruptibly}, unless the factory says that a waiter can give up.
 *   <li>{@code tryLock()} fails if it would have to wait, which may be for a rival that is itself only trying.
 * </ul>
 *
 * <p>An unlock by a thread that does not hold the lock throws {@link IllegalMonitorStateException}.
 */
public final class ClassicLocks {
    private static final Memory MEMORY = VolatileMemory.INSTANCE;

    private ClassicLocks() {}

    /**
     * Returns a lock of one test-and-set bit. It is deadlock-free, but a waiter can starve. A waiter can give up.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @return a new lock
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public static Lock testAndSet(int threads) {
        return new SlotLock(slots(threads), new TestAndSet(MEMORY));
    }

    /**
     * Returns the lock of Burns and of Lamport, with one bit for each thread. It is deadlock-free, but a waiter can
     * starve.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @return a new lock
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public static Lock oneBit(int threads) {
        return new SlotLock(slots(threads), new OneBit(MEMORY, threads));
    }

    /**
     * Returns {@link #testAndSet} inside {@link ClassicRings#algorithm1}. It is starvation-free. A rival passes a
     * waiter at most once, or twice if it had already begun.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @return a new lock
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public static Lock fairTestAndSet(int threads) {
        return new SlotLock(slots(threads), new Ringed(new StateRing(MEMORY, threads), new TestAndSet(MEMORY)));
    }

    /**
     * Returns {@link #oneBit} inside {@link ClassicRings#algorithm1}. It is starvation-free. A rival passes a
     * waiter at most once, or twice if it had already begun.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @return a new lock
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public static Lock fairOneBit(int threads) {
        return new SlotLock(slots(threads), new Ringed(new StateRing(MEMORY, threads), new OneBit(MEMORY, threads)));
    }

    /**
     * Returns Anderson's array lock, in which a fetch-and-add gives each waiter a bit of its own to watch. It is first
     * come, first served, and (<i>n</i> - 1)-waiting, which is the least that a lock can be.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @return a new lock
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public static Lock anderson(int threads) {
        return new SlotLock(slots(threads), new Anderson(MEMORY, threads));
    }

    /**
     * Returns Chen and Huang's lock of two words and fetch-and-store. It is starvation-free, and a rival passes a
     * waiter at most twice.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @return a new lock
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public static Lock chenHuang(int threads) {
        return new SlotLock(slots(threads), new ChenHuang(MEMORY));
    }

    /**
     * Returns Aravind's lock, which prefers the thread that held it least recently. It is starvation-free, and a rival
     * passes a waiter at most once.
     *
     * <p>The lock remembers up to {@code threads} living threads. Any more borrow their slots, and the order and the
     * bound then hold for each slot rather than for each thread.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @return a new lock
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public static Lock lru(int threads) {
        return new SlotLock(Slots.lasting("lock", threads), Lru.unbounded(MEMORY, threads));
    }

    /**
     * Returns {@link #lru} with timestamps that start again when one reaches 2<i>n</i>. It is starvation-free, and a
     * rival passes a waiter at most twice.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @return a new lock
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public static Lock boundedLru(int threads) {
        return new SlotLock(Slots.lasting("lock", threads), Lru.bounded(MEMORY, threads));
    }

    /**
     * Returns Peterson's lock for two threads at a time. It is first come, first served. A waiter can give up.
     *
     * @return a new lock
     */
    public static Lock peterson() {
        return new SlotLock(slots(2), new Peterson(MEMORY));
    }

    /**
     * Returns the Filter lock. It is starvation-free, yet a rival can pass a waiter any number of times. A waiter can
     * give up.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @return a new lock
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public static Lock filter(int threads) {
        return exclusion(threads, 1);
    }

    /**
     * Returns Lamport's Bakery lock. It is first come, first served, and <i>n</i>-waiting. A waiter can give up.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @return a new lock
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public static Lock bakery(int threads) {
        return new SlotLock(slots(threads), new Bakery(MEMORY, threads));
    }

    /**
     * Returns a tree of Peterson locks, whose entry takes a logarithmic number of steps. It is starvation-free, yet a
     * rival can pass a waiter any number of times. A waiter can give up.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @return a new lock
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public static Lock tournament(int threads) {
        return new SlotLock(slots(threads), new Tournament(MEMORY, threads));
    }

    /**
     * Returns an <i>l</i>-exclusion lock, which up to {@code permits} threads hold at once. It is starvation-free even
     * if {@code permits - 1} holders never unlock. It bounds no bypass. A waiter can give up.
     *
     * @param threads the most threads that may be inside or waiting at once
     * @param permits the most threads that may hold the lock at once
     * @return a new lock
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536, or {@code permits} is not from 1
     *     to {@code threads}
     */
    public static Lock exclusion(int threads, int permits) {
        Slots slots = slots(threads);
        return new SlotLock(slots, new Filter(MEMORY, threads, Slots.checkSize("permits", permits, threads)));
    }

    private static Slots slots(int threads) {
        return Slots.lowestFree("lock", threads);
    }
}
