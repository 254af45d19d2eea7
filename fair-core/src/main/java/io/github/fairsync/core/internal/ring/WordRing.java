package io.github.fairsync.core.internal.ring;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.nesting.Caller;
import io.github.fairsync.core.internal.nesting.Nesting;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.Carriers;
import io.github.fairsync.core.internal.platform.Cell;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.waiting.Policies;
import io.github.fairsync.core.internal.waiting.WaitQueue;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The default ring: the transitions of {@link RingWord} applied atomically, and the waiting between them.
 *
 * <p>A member that is not enabled joins a {@link WaitQueue}, and then reads the word again. The step that empties the closed
 * group writes the word, and then wakes the queue. So either the member sees that it is enabled, or the waker sees the
 * queue. The waker's walk may end early at a waiter that is just leaving, but each waiter that leaves wakes the one behind.
 * That chain reaches the whole group: a member of the next group arrives only once this one is enabled, so none of this
 * group sleeps behind it.
 *
 * <p>The word starts as a field, so that a ring that one thread uses is small. At the first collision it moves to a
 * {@link Cell}. The member that sets {@code cell} is the only mover. It copies the word there, and then swaps in {@code
 * MOVED} if the word is still the same, or else copies again; it is a member, so the bound limits its retries. Nobody
 * uses the cell's word before seeing {@code MOVED}, so the state is in exactly one place at a time, and nobody waits
 * for the mover. A doorway that adds to the field too late adds to the cell as well: five steps at most.
 *
 * <p>Any thread may call any method, but only a member may leave or give up.
 *
 * <p>A thread dump shows only the class of a blocker, so each user of a ring makes a subclass named for its purpose.
 */
public class WordRing implements Ring {
    private static final AtomicLongFieldUpdater<WordRing> WORD =
            AtomicLongFieldUpdater.newUpdater(WordRing.class, "word");
    private static final AtomicReferenceFieldUpdater<WordRing, Cell> CELL =
            AtomicReferenceFieldUpdater.newUpdater(WordRing.class, Cell.class, "cell");
    private static final AtomicReferenceFieldUpdater<WordRing, WaitQueue> QUEUE =
            AtomicReferenceFieldUpdater.newUpdater(WordRing.class, WaitQueue.class, "queue");

    static {
        // Loading a class takes heap and stack, so load now what a member needs.
        Cell.create();
        new WordRing(Fairness.strict()).queue().wake(RingWord.members(0));
    }

    private final int bound;
    private final Congestion congestion;
    private @Nullable WordRing neighbour;
    private volatile long word;
    private volatile @Nullable Cell cell;

    /** Null until a member has had to sleep, and then never changed. */
    private volatile @Nullable WaitQueue queue;

    /** Whether callers' code has ever run inside. A waiter reads it again after each nap. */
    private volatile boolean hostsCallersCode;

    /** Makes an idle ring. */
    public WordRing(Fairness fairness) {
        this(fairness, new Congestion(fairness));
    }

    /** Makes one of several rings that the same threads use at random, so that their convoys are really one. */
    public WordRing(Fairness fairness, Congestion congestion) {
        this.bound = Policies.requireWaiting(fairness).bound();
        this.congestion = congestion;
    }

    /** What its waits report to, for other waits of the same threads to share. */
    public final Congestion congestion() {
        return congestion;
    }

    /** Whether nobody is inside or waiting, so that an attempt outside the ring overtakes no member. */
    public final boolean isIdle() {
        long state = word;
        return state == RingWord.IDLE || (RingWord.hasMoved(state) && movedState() == RingWord.IDLE);
    }

    /** Whether the word has, or is about to have, a cache line to itself. */
    public final boolean isPadded() {
        return cell != null;
    }

    @Override
    public final void enter() {
        Headroom.require();
        enter(false, Waiter.FOREVER);
    }

    @Override
    public final void enterInterruptibly() throws InterruptedException {
        tryEnter(Waiter.FOREVER, TimeUnit.NANOSECONDS);
    }

    @Override
    public final boolean tryEnter(long timeout, TimeUnit unit) throws InterruptedException {
        Headroom.require();
        long nanos = unit.toNanos(timeout);
        Waiter.checkInterrupt();
        if (enter(true, nanos)) {
            return true;
        }
        Waiter.checkInterrupt();
        return false;
    }

    /** Returns whether the caller is inside. An interrupt that ended the wait is left pending. */
    final boolean enter(boolean interruptible, long nanos) {
        long seen = arrive();
        return seen == RingWord.IDLE || RingWord.isEnabled(seen, seen) || awaitOrGiveUp(seen, interruptible, nanos);
    }

    /** Enters for an update that holds up others, unless its wait is called off. Returns whether it is inside. */
    final boolean enterUnlessCyclic(Nesting call) {
        long seen = arrive();
        boolean enabled = false;
        try {
            enabled = RingWord.isEnabled(seen, seen) || spin(seen) || sleep(seen, call.waitFor(this));
            return enabled;
        } finally {
            if (!enabled) {
                giveUp(seen);
            }
        }
    }

    @Override
    public final void exit() {
        Headroom.requireToRelease();
        leave();
        afterCall(Waiter.FOREVER);
    }

    /** Exits without a pause, for a caller that others may still be waiting on. */
    public final void leave() {
        // Guessing the word saves a read, and where a rival has its cache line, fetches that once and not twice.
        if (!compareAndSetState(RingWord.ARRIVAL, RingWord.IDLE)) {
            leaveOthers();
        }
    }

    private void leaveOthers() {
        long before;
        do {
            before = state();
            if (before == RingWord.IDLE) {
                throw new IllegalStateException("exit from an empty ring");
            }
        } while (!step(before, RingWord.afterExit(before, bound)));
    }

    /**
     * Ends a call, and may pause for at most {@code nanos}. The caller is outside the ring. An
     * operation that needed no ring calls this too, or those that did would pay for all.
     */
    public final void afterCall(long nanos) {
        congestion.afterCall(nanos);
    }

    private boolean awaitOrGiveUp(long seen, boolean interruptible, long nanos) {
        boolean enabled = false;
        try {
            enabled = await(seen, interruptible, nanos);
            return enabled;
        } finally {
            if (!enabled) {
                giveUp(seen);
            }
        }
    }

    /** The doorway. The caller is now a member, and must either {@link #leave} once enabled, or {@link #giveUp}. */
    public final long arrive() {
        Cell home = home();
        if (home != null) {
            return home.getAndAddWord(RingWord.ARRIVAL);
        }
        long seen = WORD.getAndAdd(this, RingWord.ARRIVAL);
        if (seen != RingWord.IDLE || hasBusyNeighbour()) {
            if (RingWord.hasMoved(seen)) {
                return Objects.requireNonNull(cell).getAndAddWord(RingWord.ARRIVAL);
            }
            pad();
        }
        return seen;
    }

    /** One producer and one consumer never collide in a ring, but would fight over a cache line. Moved counts as busy. */
    private boolean hasBusyNeighbour() {
        WordRing other = neighbour;
        return other != null && other.word != RingWord.IDLE;
    }

    /** Tells two rings of one structure, before either is shared, that they are likely to be on one cache line. */
    public final void adjoin(WordRing other) {
        neighbour = other;
        other.neighbour = this;
    }

    /** A test overrides this, to fail or to stall. */
    Cell newCell() {
        return Cell.create();
    }

    /** Moves the word to a cache line of its own. Only a member, or the thread that made the ring, may call this. */
    public final void pad() {
        if (isPadded()) {
            return;
        }
        Cell target;
        try {
            target = newCell();
        } catch (OutOfMemoryError e) {
            return; // the ring is only slower without it
        }
        if (CELL.compareAndSet(this, null, target)) {
            long state;
            do {
                state = word;
                target.setWord(state);
            } while (!WORD.compareAndSet(this, state, RingWord.MOVED));
        }
    }

    /** The cell, if the state was there a moment ago, and so is there for good. */
    private @Nullable Cell home() {
        Cell target = cell;
        return target != null && RingWord.hasMoved(word) ? target : null;
    }

    private long state() {
        long state = word;
        return RingWord.hasMoved(state) ? movedState() : state;
    }

    private long movedState() {
        return Objects.requireNonNull(cell).word();
    }

    private boolean compareAndSetState(long before, long after) {
        Cell home = home();
        return home == null ? WORD.compareAndSet(this, before, after) : home.compareAndSetWord(before, after);
    }

    /** Waits until a member is enabled, and returns whether it is. */
    public final boolean await(long seen, boolean interruptible, long nanos) {
        return RingWord.isEnabled(state(), seen)
                || (nanos > 0 && (spin(seen) || sleep(seen, new Waiter(interruptible, nanos))));
    }

    /** Ends the membership of a caller that has not entered. */
    public final void giveUp(long seen) {
        long before;
        do {
            before = state();
        } while (!step(before, RingWord.afterGivingUp(before, seen)));
    }

    /** Records that callers' code is about to run inside. */
    final void admitCallersCode() {
        if (!hostsCallersCode) {
            hostsCallersCode = true;
        }
    }

    /** Whether members may block in code that we know nothing of, so that no waiter may keep its carrier. */
    protected boolean hasUnknownMembers() {
        return false;
    }

    /** Most waits end here, with nothing allocated. Behind a sleeper that would take longer than any spin. */
    private boolean spin(long seen) {
        for (int spins = 0; spins < Waiter.LONG_SPINS && !congestion.hasSleepers(); spins++) {
            Thread.onSpinWait();
            if (RingWord.isEnabled(state(), seen)) {
                return true;
            }
        }
        return false;
    }

    private boolean sleep(long seen, Waiter waiter) {
        WaitQueue waiters = queue();
        waiter.keepCarrier(waiters);
        if (!Carriers.isVirtual()) {
            waiter.skipSpinning();
        }
        waiters.add(waiter);
        try {
            do {
                waiters.closeUp(waiter);
                if (RingWord.isEnabled(state(), seen)) {
                    return true;
                }
            } while (waiter.spinOrPark(this, congestion));
            return false;
        } finally {
            waiters.cancel(waiter);
            waiter.finishUnnoticed();
        }
    }

    @SuppressWarnings("NullAway") // this thread or another has set it
    private WaitQueue queue() {
        if (queue == null) {
            QUEUE.compareAndSet(this, null, new Members());
        }
        return queue;
    }

    private boolean step(long before, long after) {
        if (!compareAndSetState(before, after)) {
            return false;
        }
        if (RingWord.enablesWaiters(before, after)) {
            WaitQueue waiters = queue;
            if (waiters != null) {
                waiters.wake(RingWord.open(after));
            }
        }
        return true;
    }

    @Override
    public String toString() {
        long now = state();
        String name = getClass().getName();
        return name.substring(name.lastIndexOf('.') + 1) + "[open=" + RingWord.open(now) + ", old=" + RingWord.old(now)
                + "]";
    }

    private final class Members extends WaitQueue {
        @Override
        protected boolean isHolderBlocked(Waiter waiter) {
            return hasUnknownMembers()
                    || (hostsCallersCode && (waiter.hasNappedLong() || Caller.isAnyBlockedInside(WordRing.this)));
        }
    }
}
