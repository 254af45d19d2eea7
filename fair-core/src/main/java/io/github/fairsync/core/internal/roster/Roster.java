package io.github.fairsync.core.internal.roster;

import io.github.fairsync.core.internal.platform.OutOfLine;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a congested structure's threads run, and which pause.
 *
 * <p>When one waiter sleeps, the bypass bound soon makes every rival sleep behind it. Each wakes, does one operation
 * and finds the others asleep ahead of it: a context switch for every operation, for good. The cure is for threads to
 * lose the processor <em>between</em> operations, where they hold up nobody. So a few busy threads have a <em>seat</em>
 * and run, and the others pause in a line.
 *
 * <ul>
 *   <li><b>Draining.</b> A busy thread that has slept, and leaves others asleep, steps aside unless it is the last one
 *       seated. Its seat stays empty while the convoy drains.
 *   <li><b>Shifts.</b> A thread whose {@link Shift} is over goes to the back, and the first in line gets the seat.
 *       The {@link Rota} shortens shifts as the line grows.
 *   <li><b>How many.</b> The {@link Throttle} sets the number of seats. Those of threads that stop calling lapse.
 *   <li><b>Backing off.</b> Seats cannot keep virtual threads off each other's cache lines, so see {@link BackOff}.
 *   <li><b>Who is spared.</b> Threads that call seldom or slowly, as the {@link Crowd} judges.
 * </ul>
 *
 * <p>None of this bears on the bypass bound or on safety, for a pause comes after its operation has taken effect.
 *
 * <p>Each method says who may call it. The <em>decider</em> is one thread at a time, under a lock that the user of this
 * class provides. A decision is {@link #advance}, then perhaps {@link #stepsAside} and {@link #add}, then
 * {@link #recall} until it returns null. While any thread pauses, there must be a decision every {@link #tick}.
 */
public final class Roster {
    /** How long a seat stays empty after a thread gave it up to let a convoy drain. */
    static final long DRAIN = 100_000;

    /** With no sleep and no pause for this long, the congestion is over. */
    static final long CALM = 200_000_000;

    /** However short the shifts, a seat waits this long for the thread that was recalled to it. */
    private static final long SHORTEST_TERM = 200_000;

    private static final long LONGEST_TICK = 500_000;

    /** About a wake-up's worth. */
    private static final int SPINS_FOR_EACH_RIVAL = 1_000;

    /** Few interrupts last longer than the spins for so many. */
    private static final int MOST_RIVALS = 8;

    private static final int VIRTUAL_SPINS_FOR_EACH_CALL = 32;
    private static final int MOST_VIRTUAL_SPINS = 200_000;

    private static final AtomicIntegerFieldUpdater<Roster> ASIDE =
            AtomicIntegerFieldUpdater.newUpdater(Roster.class, "aside");
    private static final OutOfLine.Path<Roster, Meter> END_PERIOD = (roster, meter, now) -> {
        roster.endPeriod(now);
        return true;
    };

    private final long maxPause;
    private final int mostRivals;
    private final Meter meter;
    private final Crowd crowd;
    private final Rota rota;
    private final Convoy convoy;
    private final Census census = new Census();
    private final BackOff backOff = new BackOff();

    /** Pauses that have not ended. */
    private volatile int aside;

    private volatile long callsAtLastSleep;

    // The decider writes these, and any thread reads them.
    private volatile boolean vacant;
    private volatile int rivals;

    // These are the decider's.
    private final Throttle throttle;
    private final Seats seats;
    private final @Nullable Rest rest;
    private final Pauses line = new Pauses();
    private final Newcomers newcomers = new Newcomers();
    private long lastGaveWay;
    private long lastNeeded;
    private long lastUntimed;
    private boolean nextIsSeatless;

    /**
     * Makes the roster of a structure that has just become congested.
     *
     * @param cores how many the machine claims to have, which is only a hint
     */
    public Roster(long maxPause, Callers callers, int cores, long now) {
        this.maxPause = maxPause;
        mostRivals = Math.max(1, Math.min(cores - 1, MOST_RIVALS)); // one with no core is not worth a spin
        meter = new Meter(now);
        crowd = new Crowd(meter, callers, cores);
        rota = new Rota(maxPause, cores);
        convoy = new Convoy(maxPause, cores, now);
        throttle = new Throttle(rota);
        seats = new Seats(now);
        rest = callers == Callers.TAKERS ? new Rest(now) : null;
        lastGaveWay = now - DRAIN;
        lastNeeded = now;
        lastUntimed = now - maxPause;
    }

    /** Books a thread's latest calls, and returns whether it should make a decision. For the account's thread. */
    public boolean look(Account account, long now) {
        account.book(now);
        boolean asks = account.hasSlept() || mustAsk(account) || (account.isNewcomer() && aside > 0);
        if (!asks && !account.isReportDue(now)) {
            return false;
        }
        account.reportTo(meter, now);
        return asks || meter.isDue(now) || (vacant && aside > 0);
    }

    /** Whether a thread is busy, and may not run on without a decision. For the account's thread. */
    public boolean mustAsk(Account account) {
        return crowd.hasShifts(account)
                && (account.hasSlept() ? !isSpared(account) : account.shift.isOver(rota.longestRun()));
    }

    /** Whether a call that slept must not pause, because the call before it has: an offer, say, and then a poll. */
    private boolean isSpared(Account account) {
        return account.shift.hasJustBegun() && !convoy.isLong();
    }

    /** Books that a virtual thread's call has met a rival. For the account's thread. */
    public void collide(Account account) {
        account.collide(backOff.isOn());
    }

    /** In a look, how long the thread should spin now, for the sake of a rival. For the account's thread. */
    public long backOffTime(Account account) {
        return account.hasCollided() && !account.hasSlept() ? Math.min(backOff.afterCollision(), maxPause) : 0;
    }

    /** Books a thread's falling asleep before its operation. For the account's thread. */
    public void fallAsleep(Account account, long now) {
        callsAtLastSleep = meter.calls();
        account.fallAsleep(now);
    }

    /**
     * How many times a waiter should spin while nobody sleeps. For any thread.
     *
     * <p>The first sleeper starts a convoy, which costs a wake-up for each thread that is running. So it pays to spin as
     * long as those would take, and see out an interrupt of a rival. A virtual thread's sleep is worse: its carrier runs
     * every other thread into the convoy before it comes back. So it tries to outlast a rival's preemption, as far as
     * the calls made since the last sleep can pay for that.
     */
    public int spins(boolean virtual) {
        if (crowd.isHeldUp()) {
            return 0;
        }
        if (virtual) {
            long earned = VIRTUAL_SPINS_FOR_EACH_CALL * (meter.calls() - callsAtLastSleep);
            return (int) Math.min(SPINS_FOR_EACH_RIVAL + earned, MOST_VIRTUAL_SPINS);
        }
        return SPINS_FOR_EACH_RIVAL * rivals;
    }

    /** How many of a lock's waiters should be awake before their turn, to end a {@link Convoy}. For any thread. */
    public int toRouse() {
        return convoy.toRouse();
    }

    /** The longest time between two decisions while a thread pauses. For any thread. */
    public long tick() {
        return Math.min(LONGEST_TICK, maxPause / 4 + 1);
    }

    /** Begins a decision. For the decider. */
    public void advance(long now) {
        seats.advance(now, termLength());
        if (meter.isPeriodOver(now)) {
            OutOfLine.run(END_PERIOD, this, meter, now);
        }
        if (throttle.isOnRiskyTrial() && throttle.dropsTrial(isLate(now))) {
            fitShifts();
        }
    }

    private boolean isLate(long now) {
        Pause first = line.front();
        return first != null && rota.isLate(now - first.start);
    }

    /** Long enough for the longest shift, and the call that ends it. */
    private long termLength() {
        long call = meter.isInFirstPeriod() ? 0 : (long) (throttle.seats() / meter.rate());
        return Math.max(rota.longestRun(), SHORTEST_TERM) + Math.min(call, Account.BREAK);
    }

    private void endPeriod(long now) {
        boolean opening = meter.isInFirstPeriod();
        double running = meter.running(now);
        double rate = meter.endPeriod(now);
        crowd.endPeriod(rate, running);
        Period period = census.endPeriod(
                rate, running, throttle.seats(), aside, seats.haveOftenLapsed(), rota.hasShortShifts());
        // Virtual threads that meet need the roster's long spins, or the next preemption would start a convoy.
        boolean virtualThreadsMet = backOff.endPeriod(rate);
        if (virtualThreadsMet || (period.line() == Period.Line.STANDING && !throttle.isOnTrial())) {
            lastNeeded = now;
        }
        if (opening) {
            throttle.startAt((int) Math.max(2, Math.round(running)));
        } else if (crowd.isMostlySlow() && running > 1.5 * throttle.seats() + 1) {
            throttle.startAgainAt((int) running); // slow threads have no shifts as long as the seats are so few
        } else {
            throttle.endPeriod(period);
        }
        if (rest != null) {
            rest.endPeriod(now, rate);
        }
        rivals = Math.min(throttle.seats() - 1, mostRivals);
        fitShifts();
    }

    private void fitShifts() {
        rota.fit(throttle.seats(), throttle.deck(), aside, meter.rate());
    }

    /**
     * Decides whether a thread pauses now. If so, it must {@link #add} a pause. For the decider, about itself.
     *
     * @param sleepers whether a thread is asleep before its operation
     */
    public boolean stepsAside(Account account, long now, boolean sleepers) {
        if (account.isNewcomer()) {
            newcomers.arrived();
        }
        if (account.hasSlept()) {
            lastNeeded = now;
            census.slept();
            convoy.passed(now);
        }
        nextIsSeatless = sleepers && crowd.isSlowInConvoy(account) && !isSpared(account);
        if (nextIsSeatless) {
            lastGaveWay = now;
            return true;
        }
        if (!crowd.hasShifts(account) || isResting(now)) {
            return false;
        }
        Shift shift = account.shift;
        if (!shift.hasBeenBusy()) {
            newcomers.stayed();
        }
        census.seeBusy(shift);
        raiseLevel(-shift.takeSurplus()); // what everybody is owed, nobody is
        if (account.hasSlept() && crowd.isHeldUp()) {
            seatAgain(shift);
            return false;
        }
        if (account.hasSlept() && isSpared(account)) {
            return false;
        }
        if (account.hasSlept() && sleepers && (!shift.isSeated() || seats.taken() > 1)) {
            seats.giveBack(shift);
            lastGaveWay = now;
            return true;
        }
        if (!shift.isOver(rota.longestRun())) {
            return false;
        }
        seats.giveBack(shift);
        if (aside > 0 || seats.taken() >= throttle.seats()) {
            return true;
        }
        seatAgain(shift);
        return false;
    }

    private boolean isResting(long now) {
        return rest != null && rest.isResting(now);
    }

    private void seatAgain(Shift shift) {
        seats.giveBack(shift);
        takeSeat();
        rota.begin(shift, seats.term(), 0);
    }

    private void takeSeat() {
        seats.take();
        fitShifts();
        raiseLevel(rota.callsInShift());
    }

    /** Shares out some calls among the busy threads. */
    private void raiseLevel(double calls) {
        rota.shareOut(calls, aside + throttle.seats());
    }

    /** Puts a pause at the back of the line. For the decider. */
    public void add(Pause pause) {
        pause.seatless = nextIsSeatless;
        if (!pause.hasTimer()) {
            lastUntimed = pause.start;
        }
        line.add(pause);
        ASIDE.getAndAdd(this, 1);
        census.paused();
    }

    /**
     * Ends the first pause if its time has come, and returns it. Its thread must be woken. For the decider.
     *
     * @param sleepers whether a thread is asleep before its operation
     */
    public @Nullable Pause recall(long now, boolean sleepers) {
        convoy.observe(now, sleepers && aside > 0);
        vacant = seats.taken() < throttle.seats();
        boolean exchange = newcomers.takeReturn() && !sleepers;
        boolean room = isResting(now) || (vacant && !(sleepers && now - lastGaveWay < DRAIN));
        for (Pause pause = line.front(); pause != null; pause = line.front()) {
            boolean drained = pause.seatless && !sleepers;
            // One that would end by itself must not hide one behind it that has no timer.
            boolean endsInTime = pause.hasTimer() && now - lastUntimed >= maxPause;
            if (!room && !exchange && !drained && (endsInTime || now - pause.start < maxPause - tick())) {
                return null;
            }
            if (pause.recall(drained ? Seats.NONE : seats.term())) {
                census.recalled();
                if (!drained) {
                    takeSeat();
                }
                if (sleepers && throttle.hasManySeats()) {
                    lastGaveWay = now; // one slow wake-up must not send a whole crew back into a convoy
                }
                if (ASIDE.addAndGet(this, -1) == 0) {
                    census.lineRanEmpty();
                }
                return pause;
            }
        }
        return null;
    }

    /**
     * After a recall, a pause that is now {@linkplain Pause#isOnDeck on deck}. Its thread must be woken. Ask twice: once
     * for the place that the recall has freed, and once so that the deck can fill. For the decider.
     */
    public @Nullable Pause putOnDeck(long now) {
        if (throttle.deck() == Deck.NONE || !rota.hasShortShifts()) {
            return null;
        }
        int places = rota.deckSize();
        int shiftsAhead = (places - 1) / throttle.seats() + 1;
        return line.putOnDeck(places, now, shiftsAhead * rota.longestRun());
    }

    /** A pause that goes on, and will for as long as any if that can be told; null if there is none. For the decider. */
    public @Nullable Pause latest() {
        return line.latest();
    }

    /** Whether the structure has had so few calls for so long that nobody has made a decision. For any thread. */
    public boolean isStale(long now) {
        return aside == 0 && meter.isDue(now - CALM);
    }

    /** Whether the roster has nothing to do any more. For the decider. */
    public boolean isCalm(long now) {
        return now - lastNeeded > CALM && line.front() == null;
    }

    /** Ends a pause, whether or not it has been recalled, and begins the thread's next run. For its own thread. */
    public void resume(Account account, Pause pause, long now) {
        if (pause.giveUp()) {
            ASIDE.getAndAdd(this, -1);
        }
        if (pause.isRecalled()) {
            census.cameBack();
            rota.begin(account.shift, pause.seat, now - pause.start);
        } else {
            account.shift.beginUnrecalled();
            if (now - pause.start >= maxPause) {
                census.ranIntoLimit();
            }
        }
        account.resume(now);
    }

    /**
     * Ends a thread's wait to become the decider. For the account's thread.
     *
     * @param inVain whether it gave up, so that the wait was a whole pause
     */
    public void endWait(Account account, long now, boolean inVain) {
        if (inVain) {
            account.shift.beginUnrecalled();
        }
        account.resume(now);
    }

    @Override
    public String toString() {
        return "Roster[seats=" + throttle.seats() + ", deck=" + throttle.deck() + ", aside=" + aside + "]";
    }
}
