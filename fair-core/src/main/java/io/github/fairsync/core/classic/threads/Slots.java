package io.github.fairsync.core.classic.threads;

import io.github.fairsync.core.internal.platform.Headroom;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Gives threads the numbers 0 to n - 1 that the papers take for granted. A thread holds a slot from the start of its
 * entry to the end of its exit, so any number of threads can use an object, n at a time, and none has to register or
 * sign off.
 *
 * <p>{@code held} admits a thread before it looks for a slot, so an admitted thread is sure to find one. It takes the
 * lowest that is free. It passes a slot only when a rival has it, so among k threads it ends below slot k, in one sweep.
 *
 * <p>In {@linkplain #lasting lasting} slots a thread also becomes the keeper of one, until it dies, and tries that
 * first. While at most n living threads have used the object, each therefore always gets the same slot. Further threads
 * borrow whichever is free.
 */
public final class Slots {
    /** The most slots of an object. */
    public static final int MOST = 65_536;

    /** The most slots of an object whose size is quadratic in them. */
    public static final int MOST_IF_QUADRATIC = 1_024;

    static final int NONE = -1;

    private final AtomicReferenceArray<@Nullable Thread> holders;
    /** Empty unless the slots are lasting. */
    private final AtomicReferenceArray<@Nullable WeakReference<Thread>> keepers;

    private final AtomicInteger held = new AtomicInteger();
    /** No slot from here up has ever been held. */
    private final AtomicInteger reach = new AtomicInteger();

    private final String whenRepeated;
    private final String whenFull;

    /** Returns slots for an object, which {@code kind} names in messages. */
    public static Slots lowestFree(String kind, int threads) {
        return forPassages(kind, threads, false);
    }

    /** Returns slots for an algorithm that remembers a thread from one passage to the next. */
    public static Slots lasting(String kind, int threads) {
        return forPassages(kind, threads, true);
    }

    /** Returns the one slot of a role that threads may play in turn. */
    public static Slots single(String role) {
        String message = "too many threads: only one " + role + " at a time is allowed";
        return new Slots(1, false, message, message);
    }

    /** Returns {@code size} if it is from 1 to {@code most}. */
    public static int checkSize(String name, int size, int most) {
        if (size < 1 || size > most) {
            throw new IllegalArgumentException(name + " must be from 1 to " + most + ", but is " + size);
        }
        return size;
    }

    private static Slots forPassages(String kind, int threads, boolean lasting) {
        return new Slots(
                threads,
                lasting,
                "this " + kind + " is not reentrant, and the current thread is already inside",
                "too many threads: this " + kind + " was made for " + threads + " at a time");
    }

    private Slots(int threads, boolean lasting, String whenRepeated, String whenFull) {
        holders = new AtomicReferenceArray<>(checkSize("threads", threads, MOST));
        keepers = new AtomicReferenceArray<>(lasting ? threads : 0);
        this.whenRepeated = whenRepeated;
        this.whenFull = whenFull;
    }

    /**
     * Gives the current thread a slot.
     *
     * @throws IllegalStateException if it has one already or none is free; nothing has changed
     */
    public int take() {
        Headroom.require();
        if (find() != NONE) {
            throw new IllegalStateException(whenRepeated);
        }
        Thread thread = Thread.currentThread();
        int kept = keptBy(thread);
        if (held.incrementAndGet() > count()) {
            held.decrementAndGet();
            throw new IllegalStateException(whenFull);
        }
        int slot = Math.max(kept, 0);
        while (holders.get(slot) != null || !holders.compareAndSet(slot, null, thread)) {
            slot = (slot + 1) % count();
        }
        if (reach.get() <= slot) {
            reach.accumulateAndGet(slot + 1, Math::max);
        }
        return slot;
    }

    public void release(int slot) {
        holders.set(slot, null);
        held.decrementAndGet();
    }

    /** Returns the current thread's slot, or {@link #NONE}. */
    int find() {
        Thread thread = Thread.currentThread();
        int end = held.get() == 0 ? 0 : reach.get();
        for (int slot = 0; slot < end; slot++) {
            if (holders.get(slot) == thread) {
                return slot;
            }
        }
        return NONE;
    }

    int count() {
        return holders.length();
    }

    /** Returns the slot that a thread keeps, after making it the keeper of one if there is a vacancy. */
    private int keptBy(Thread thread) {
        for (int slot = 0; slot < keepers.length(); slot++) {
            WeakReference<Thread> keeper = keepers.get(slot);
            if (keeper != null && keeper.refersTo(thread)) {
                return slot;
            }
        }
        for (int slot = 0; slot < keepers.length(); slot++) {
            WeakReference<Thread> keeper = keepers.get(slot);
            Thread rival = keeper == null ? null : keeper.get();
            boolean vacant = rival == null || !rival.isAlive();
            if (vacant && keepers.compareAndSet(slot, keeper, new WeakReference<>(thread))) {
                return slot;
            }
        }
        return NONE;
    }
}
