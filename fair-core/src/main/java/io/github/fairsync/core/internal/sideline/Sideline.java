package io.github.fairsync.core.internal.sideline;

import io.github.fairsync.core.internal.nesting.Nesting;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.platform.OutOfLine;
import io.github.fairsync.core.internal.roster.Account;
import io.github.fairsync.core.internal.roster.Callers;
import io.github.fairsync.core.internal.roster.Pause;
import io.github.fairsync.core.internal.roster.Roster;
import io.github.fairsync.core.internal.waiting.WaitRecorder;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Where the threads of a congested structure pause. It gives a {@link Roster} the clock, and carries out its decisions.
 * Any thread may call any method that is not private.
 *
 * <p>The roster is guarded by {@code deciding}, a lock with no line. A thread that finds it taken decides at its next
 * look, unless it was about to pause anyway.
 *
 * <p>No pause outlasts its limit. A platform thread parks with a time limit. A virtual thread does not, because its
 * timer would preempt a carrier, and put it in a queue that busy carriers seldom read; the roster recalls it in time.
 * For that, and to refill the seats of threads that stop calling, one pausing thread is the <em>watcher</em>, and makes
 * a decision at every tick.
 *
 * <p>While a thread pauses there is a watcher. Each decision ends by writing {@code watcher} and then seeing that its
 * pause goes on. A thread ends its pause and then reads {@code watcher}; if that is itself, it makes a decision, or has
 * the holder of the lock make one more.
 */
final class Sideline {
    private static final int FREE = 0;
    private static final int HELD = 1;
    private static final int HELD_AND_WANTED = 2;

    private static final int CORES = Runtime.getRuntime().availableProcessors();

    private static final long FIRST_NAP = 50_000;
    private static final long LONGEST_NAP = 5_000_000;

    private static final AtomicIntegerFieldUpdater<Sideline> DECIDING =
            AtomicIntegerFieldUpdater.newUpdater(Sideline.class, "deciding");

    private static final OutOfLine.Path<Sideline, Account> LOOK = Sideline::look;
    private static final OutOfLine.Path<Sideline, Boolean> BOOK_SLEEP = Sideline::bookSleep;
    private static final OutOfLine.Path<Sideline, Account> ASK = Sideline::ask;
    private static final OutOfLine.Path<Sideline, Boolean> RECALL = Sideline::recallAndUnlock;
    private static final OutOfLine.Path<Sideline, Stay> PAUSE = Sideline::pause;

    /** Weak, so that a thread that outlives the application does not keep our class loader. */
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<@Nullable WeakReference<Account>> accounts = new ThreadLocal<>();

    private final Congestion congestion;
    private final Roster roster;
    private final long maxPause;
    private volatile int deciding;
    private volatile @Nullable Stay watcher;

    Sideline(Congestion congestion, long maxPause, Callers callers) {
        this.congestion = congestion;
        this.maxPause = maxPause;
        roster = new Roster(maxPause, callers, CORES, System.nanoTime());
    }

    /** Initializes every class that a pause needs. One that ran out of heap or stack doing so would be lost for good. */
    static void prepare() {
        Roster roster = new Roster(1, Callers.TAKERS, 1, 0);
        roster.advance(Integer.MAX_VALUE);
        Stay stay = new Stay(new Account(0), 0, true);
        roster.resume(stay.account, stay, 0);
        Nesting.isNested();
        Waiter.isVirtual();
        long unused = TimeUnit.NANOSECONDS.convert(Duration.ZERO);
    }

    int spins() {
        return roster.spins(Waiter.isVirtual());
    }

    /** A virtual thread is quick to wake, and one that spun would keep those ahead of it from their carrier. */
    int toRouse() {
        return Waiter.isVirtual() ? 0 : roster.toRouse();
    }

    /** Tells that a virtual thread's call has met a rival. */
    void collided() {
        Account account = knownAccount();
        if (account != null) {
            roster.collide(account);
        }
    }

    void fallingAsleep() {
        OutOfLine.run(BOOK_SLEEP, this, true, System.nanoTime());
    }

    void wokeUp() {
        OutOfLine.run(BOOK_SLEEP, this, false, System.nanoTime());
    }

    private boolean bookSleep(boolean begins, long now) {
        Account known = knownAccount();
        Account account = known == null ? openAccount() : known;
        if (begins) {
            roster.fallAsleep(account, now);
        } else {
            account.wake(now);
        }
        return begins;
    }

    void afterCall(long nanos) {
        Account account = knownAccount();
        if (account == null) {
            openAccount();
        } else if (account.countCall()) {
            OutOfLine.run(LOOK, this, account, nanos);
        }
    }

    private @Nullable Account knownAccount() {
        WeakReference<Account> known = accounts.get();
        return known == null ? null : known.get();
    }

    private Account openAccount() {
        long now = System.nanoTime();
        Account account = new Account(now);
        if (roster.isStale(now)) {
            congestion.close(this); // or each thread that calls once would keep an entry for it
        } else {
            accounts.set(new WeakReference<>(account));
        }
        return account;
    }

    /** Returns whether the thread made a decision. */
    private boolean look(Account account, long nanos) {
        long now = System.nanoTime();
        boolean decided = roster.look(account, now) && OutOfLine.run(ASK, this, account, nanos);
        long backOff = Math.min(roster.backOffTime(account), nanos);
        account.endLook();
        if (backOff > 0 && !Nesting.isNested()) {
            // Counted from the look, so it adds nothing to a pause.
            while (!congestion.hasSleepers() && System.nanoTime() - now < backOff) {
                Thread.onSpinWait();
            }
        }
        return decided;
    }

    /** Makes a decision if the lock can be had, and pauses if that is the decision. */
    private boolean ask(Account account, long nanos) {
        Headroom.require(); // an overflow must come before the lock is taken, or a recalled thread might not be woken
        boolean mayPause = nanos > 0 && !Thread.currentThread().isInterrupted() && !Nesting.isNested();
        long limit = Math.min(nanos, maxPause);
        long start = System.nanoTime();
        long now = start;
        if (!tryLock()) {
            if (!mayPause || !roster.mustAsk(account) || !awaitLock(account, start, limit)) {
                return false;
            }
            now = System.nanoTime();
        }
        Stay stay = null;
        boolean sleepers = congestion.hasSleepers();
        try {
            roster.advance(now);
            if (mayPause && roster.stepsAside(account, now, sleepers)) {
                // One that has waited for the lock is older than its place in line, so the roster would recall it late.
                stay = new Stay(account, start, limit < maxPause || now != start || !Waiter.isVirtual());
                roster.add(stay);
            }
        } finally {
            OutOfLine.run(RECALL, this, sleepers, now);
        }
        if (stay != null) {
            OutOfLine.run(PAUSE, this, stay, limit);
        }
        return true;
    }

    /**
     * Pauses until the lock can be had. Its holder has been preempted, and if the busy threads ran on, they would keep it
     * from its core, and so keep each other from stepping aside.
     */
    private boolean awaitLock(Account account, long start, long limit) {
        boolean locked = false;
        long now = start;
        for (long nap = FIRST_NAP; !locked && mayGoOn(start, now, limit); nap = Math.min(8 * nap, LONGEST_NAP)) {
            LockSupport.parkNanos(this, Math.min(nap, limit - (now - start)));
            now = System.nanoTime();
            locked = tryLock();
        }
        roster.endWait(account, now, !locked);
        Waiter.restoreUnpark();
        return locked;
    }

    private static boolean mayGoOn(long start, long now, long limit) {
        return now - start < limit && !Thread.currentThread().isInterrupted();
    }

    private boolean tryLock() {
        for (int spins = Waiter.SPINS; deciding != FREE || !DECIDING.compareAndSet(this, FREE, HELD); spins--) {
            if (spins == 0) {
                return false;
            }
            Thread.onSpinWait();
        }
        return true;
    }

    /**
     * Ends a decision, and returns whether it recalled a thread. It wakes threads only once the lock is free, since one
     * that is woken may take this thread's core.
     */
    private boolean recallAndUnlock(boolean sleepers, long now) {
        Stay recalled = null;
        Stay lastRecalled = null;
        for (Pause pause = roster.recall(now, sleepers); pause != null; pause = roster.recall(now, sleepers)) {
            if (lastRecalled == null) {
                recalled = (Stay) pause;
            } else {
                lastRecalled.nextRecalled = (Stay) pause;
            }
            lastRecalled = (Stay) pause;
        }
        Stay onDeck = recalled == null ? null : (Stay) roster.putOnDeck(now);
        Stay alsoOnDeck = onDeck == null ? null : (Stay) roster.putOnDeck(now);
        if (roster.isCalm(now)) {
            congestion.close(this);
        }
        Stay appointed = appointWatcherAndUnlock();
        for (Stay stay = recalled; stay != null; stay = stay.nextRecalled) {
            stay.wake();
        }
        if (onDeck != null) {
            onDeck.wake();
        }
        if (alsoOnDeck != null) {
            alsoOnDeck.wake();
        }
        if (appointed != null) {
            appointed.wake();
        }
        return recalled != null;
    }

    /** Returns the watcher if it is a new one, who must be woken to start ticking. */
    private @Nullable Stay appointWatcherAndUnlock() {
        Stay before = watcher;
        Stay current = before;
        while (true) {
            while (current == null || !current.isWaiting()) {
                current = (Stay) roster.latest();
                watcher = current;
                if (current == null) {
                    break;
                }
            }
            if (DECIDING.compareAndSet(this, HELD, FREE)) {
                return current == before ? null : current;
            }
            deciding = HELD;
        }
    }

    /** Returns whether the pause was ended by a recall. */
    private boolean pause(Stay stay, long limit) {
        Object recording = WaitRecorder.begin();
        long start = stay.start();
        try {
            for (long now = System.nanoTime();
                    stay.isWaiting() && mayGoOn(start, now, limit);
                    now = System.nanoTime()) {
                if (watcher == stay) {
                    watch(stay, limit - (now - start));
                } else {
                    rest(stay, now, limit - (now - start));
                }
            }
            return !stay.isWaiting();
        } finally {
            roster.resume(stay.account, stay, System.nanoTime());
            if (watcher == stay) {
                handOverWatch();
            }
            Waiter.restoreUnpark();
            WaitRecorder.end(recording, this);
        }
    }

    /** Waits for one tick, and makes a decision. */
    private void watch(Stay stay, long left) {
        LockSupport.parkNanos(this, Math.min(left, roster.tick()));
        if (stay.isWaiting() && tryLock()) {
            decideForOthers();
        }
    }

    private void decideForOthers() {
        long now = System.nanoTime();
        try {
            roster.advance(now);
        } finally {
            OutOfLine.run(RECALL, this, congestion.hasSleepers(), now);
        }
    }

    /** Waits until woken, or for a moment if on deck. */
    private void rest(Stay stay, long now, long left) {
        if (stay.isOnDeck(now)) {
            Thread.onSpinWait();
        } else if (stay.hasTimer()) {
            LockSupport.parkNanos(this, left);
        } else {
            LockSupport.park(this);
        }
    }

    private void handOverWatch() {
        if (DECIDING.getAndSet(this, HELD_AND_WANTED) == FREE) {
            decideForOthers();
        }
    }

    /** A pause, and the thread that makes it. */
    private static final class Stay extends Pause {
        private final Thread thread = Thread.currentThread();
        final Account account;

        /** Belongs to the thread that recalled this one. */
        @Nullable
        Stay nextRecalled;

        Stay(Account account, long now, boolean timed) {
            super(now, timed);
            this.account = account;
        }

        void wake() {
            if (thread != Thread.currentThread()) {
                LockSupport.unpark(thread);
            }
        }
    }
}
