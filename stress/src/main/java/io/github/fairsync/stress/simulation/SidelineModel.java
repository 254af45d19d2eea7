package io.github.fairsync.stress.simulation;

import io.github.fairsync.core.internal.roster.Account;
import io.github.fairsync.core.internal.roster.Callers;
import io.github.fairsync.core.internal.roster.Pause;
import io.github.fairsync.core.internal.roster.Roster;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The library's {@code Sideline} for platform threads. It calls the library's own {@link Roster} in the same order, and
 * carries out its decisions on the simulated machine. Decisions take turns, and each costs the cache lines it touches.
 */
final class SidelineModel {
    /** The lock, the roster, its seats, its meter, and the pauses at both ends of the line. */
    private static final int LINES_IN_A_DECISION = 6;

    private static final long FIRST_NAP = 50_000;
    private static final long LONGEST_NAP = 5_000_000;

    private final Machine machine;
    private final CongestionModel congestion;
    private final CacheLine meter;
    private final long maxPause;
    private final Roster roster;
    private final PaceCap cap;
    private final @Nullable Account[] accounts;
    private @Nullable Stay watcher;
    private @Nullable Core lastDecider;
    private long lockFreeAt;

    /** Threads that are not pausing. */
    private int running;

    SidelineModel(Machine machine, Scene scene, CongestionModel congestion, CacheLine meter) {
        this.machine = machine;
        this.congestion = congestion;
        this.meter = meter;
        maxPause = scene.maxPause();
        roster = new Roster(maxPause, Callers.PLAIN, machine.coreCount(), machine.now());
        cap = new PaceCap(scene.paceCap(), machine.now());
        accounts = new Account[scene.threads()];
        running = scene.threads();
    }

    int spins() {
        return roster.spins(false);
    }

    int toRouse() {
        return roster.toRouse();
    }

    void fallingAsleep(Strand thread) {
        roster.fallAsleep(account(thread), machine.now());
    }

    void wokeUp(Strand thread) {
        account(thread).wake(machine.now());
    }

    void afterCall(Strand thread, Runnable then) {
        cap.countOperation();
        Account account = account(thread);
        if (account.countCall()) {
            look(thread, account, () -> {
                account.endLook();
                then.run();
            });
        } else {
            then.run();
        }
    }

    private Account account(Strand thread) {
        Account account = accounts[thread.number];
        if (account == null) {
            account = new Account(machine.now());
            accounts[thread.number] = account;
        }
        return account;
    }

    private void look(Strand thread, Account account, Runnable then) {
        long start = machine.now();
        if (!roster.look(account, start)) {
            thread.read(meter, then);
            return;
        }
        thread.write(
                meter,
                () -> tryLock(thread, () -> decide(thread, account, start, then), () -> {
                    if (roster.mustAsk(account)) {
                        awaitLock(thread, account, start, FIRST_NAP, then);
                    } else {
                        then.run();
                    }
                }));
    }

    private void awaitLock(Strand thread, Account account, long start, long nap, Runnable then) {
        long left = start + maxPause - machine.now();
        if (left <= 0) {
            roster.endWait(account, machine.now(), true);
            then.run();
            return;
        }
        Runnable locked = () -> {
            roster.endWait(account, machine.now(), false);
            decide(thread, account, start, then);
        };
        Runnable refused = () -> awaitLock(thread, account, start, Math.min(8 * nap, LONGEST_NAP), then);
        thread.park(Math.min(nap, left), () -> tryLock(thread, locked, refused));
    }

    /** The decision takes effect at the end of the time for which the lock is held. */
    private void tryLock(Strand thread, Runnable locked, Runnable refused) {
        long wait = Math.max(0, lockFreeAt - machine.now());
        long patience = CongestionModel.SPINS * machine.costs.of(Cost.SPIN);
        if (wait > patience) {
            thread.work(patience, refused);
            return;
        }
        long hold = thread.core == lastDecider ? 0 : LINES_IN_A_DECISION * machine.costs.of(Cost.TRANSFER);
        lastDecider = thread.core;
        lockFreeAt = machine.now() + wait + hold;
        thread.work(wait + hold, locked);
    }

    private void decide(Strand thread, Account account, long start, Runnable then) {
        roster.advance(machine.now());
        if (roster.stepsAside(account, machine.now(), congestion.hasSleepers())) {
            Stay stay = new Stay(thread, start, maxPause);
            roster.add(stay);
            running--;
            recall(thread, () -> pause(stay, account, then));
        } else {
            recall(thread, then);
        }
    }

    private void recall(Strand thread, Runnable then) {
        long now = machine.now();
        Queue<Stay> woken = new ArrayDeque<>();
        while (cap.allowsRecall(running, now) && roster.recall(now, congestion.hasSleepers()) instanceof Stay stay) {
            woken.add(stay);
            running++;
        }
        if (!woken.isEmpty() && roster.putOnDeck(now) instanceof Stay onDeck) {
            woken.add(onDeck);
            if (roster.putOnDeck(now) instanceof Stay alsoOnDeck) {
                woken.add(alsoOnDeck);
            }
        }
        if (roster.isCalm(now)) {
            congestion.close(this);
        }
        if (watcher == null || !watcher.isWaiting()) {
            watcher = (Stay) roster.latest();
            if (watcher != null) {
                woken.add(watcher);
            }
        }
        woken.removeIf(stay -> stay.thread == thread);
        woken.forEach(stay -> stay.thread.nudge());
        unparkAll(thread, woken, then);
    }

    private static void unparkAll(Strand thread, Queue<Stay> stays, Runnable then) {
        if (stays.isEmpty()) {
            then.run();
        } else {
            thread.unpark(stays.remove().thread, () -> unparkAll(thread, stays, then));
        }
    }

    private void pause(Stay stay, Account account, Runnable then) {
        Strand thread = stay.thread;
        long now = machine.now();
        long left = stay.limit - now;
        Runnable again = () -> pause(stay, account, then);
        if (!stay.isWaiting() || left <= 0) {
            resume(stay, account, then);
        } else if (watcher == stay) {
            thread.park(Math.min(left, roster.tick()), () -> watch(stay, again));
        } else if (stay.isOnDeck(now)) {
            thread.spin(stay.onDeckUntil() - now, again);
        } else {
            thread.park(left, again);
        }
    }

    private void watch(Stay stay, Runnable then) {
        if (!stay.isWaiting()) {
            then.run();
            return;
        }
        Runnable decide = () -> {
            roster.advance(machine.now());
            recall(stay.thread, then);
        };
        tryLock(stay.thread, decide, then);
    }

    private void resume(Stay stay, Account account, Runnable then) {
        running += stay.isWaiting() ? 1 : 0;
        roster.resume(account, stay, machine.now());
        if (watcher == stay) {
            recall(stay.thread, then);
        } else {
            then.run();
        }
    }

    private static final class Stay extends Pause {
        final Strand thread;
        final long limit;

        Stay(Strand thread, long start, long maxPause) {
            super(start, true);
            this.thread = thread;
            limit = start + maxPause;
        }
    }
}
