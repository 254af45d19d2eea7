package io.github.fairsync.stress.wakeups;

import io.github.fairsync.testing.Actor.Script;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/**
 * One schedule of one scenario. One thread runs at a time, and at each step a {@link Strategy} says which.
 *
 * <p>A park ends only by an unpark, an interrupt or its time limit, never by itself. So a lost wake-up leaves a state
 * in which no thread can run, and that fails the schedule. Time is simulated: a short limit may run out at any step,
 * and a {@link #PATIENT} one never does.
 */
public final class Stage {
    /** A time limit, in nanoseconds, that may run out at any step. */
    public static final long HASTY = TimeUnit.SECONDS.toNanos(1);

    /** A time limit that never runs out, and so cannot hide a lost wake-up. */
    public static final long PATIENT = TimeUnit.DAYS.toNanos(2);

    private static final long NANOS_PER_STEP = 10;
    private static final int MOST_STEPS = 2_000_000;
    private static final int TRACE_LENGTH = 60;

    /** After so many, a thread times out only if no other can run. Or one that polls would starve the rest. */
    private static final int MOST_EARLY_TIME_OUTS = 2;

    final List<Object> kept = new ArrayList<>();

    private final List<Player> company;
    private final Strategy strategy;
    private final List<Player> players = new ArrayList<>();
    private final List<Script> checks = new ArrayList<>();
    private final List<Switch> trace = new ArrayList<>();
    private final Set<String> blockers = new HashSet<>();
    private final Overtaking overtaking = new Overtaking();
    private final Semaphore curtain = new Semaphore(0);
    private long now;
    private long wallClock;
    private int steps;
    private Throwable failure;

    Stage(List<Player> company, Strategy strategy) {
        this.company = company;
        this.strategy = strategy;
    }

    /** Adds a thread to the scenario. */
    public Thread thread(Script script) {
        if (players.size() == company.size()) {
            company.add(new Player(company.size()));
            company.get(players.size()).start();
        }
        Player player = company.get(players.size());
        player.cast(this, script);
        players.add(player);
        return player;
    }

    /** Adds a check to run once every thread has ended. */
    public void atEnd(Script check) {
        checks.add(check);
    }

    /** Lets any thread run, at no cost in preemptions. It stands for a slow critical section. */
    public void linger() {
        if (Thread.currentThread() instanceof Player player) {
            handOver(player, chooseNext(), "lingers");
        }
    }

    /** Moves the simulated time on. */
    public void skip(long nanos) {
        now += nanos;
    }

    /** The wall clock, in milliseconds. It moves only when it is set. */
    public long wallClock() {
        return wallClock;
    }

    /** Sets the wall clock, which ends the parks that were to last until then. */
    public void setWallClock(long millis) {
        wallClock = millis;
        for (Player player : players) {
            player.permit |= player.alarm <= millis;
        }
    }

    /** Makes a call that the bound applies to. Its result identifies its effect, and is null if it gave up. */
    public void compete(Callable<Integer> call) throws Exception {
        overtaking.record(call);
    }

    /** Checks the bound at the end, given each effect's place in the order of all effects. */
    public void expectBound(int bound, ToIntFunction<Integer> place) {
        atEnd(() -> overtaking.check(bound, place));
    }

    /** Runs the schedule, and returns the simple class names of what its threads parked on. */
    Set<String> perform(Consumer<Stage> scenario) {
        scenario.accept(this);
        chooseNext().cue();
        curtain.acquireUninterruptibly();
        for (Player player : players) {
            if (!player.ended) {
                player.cue(); // it unwinds, because the schedule has failed
                curtain.acquireUninterruptibly();
            }
        }
        for (Script check : checks) {
            attempt(check);
        }
        if (failure != null) {
            List<Switch> last = trace.subList(Math.max(0, trace.size() - TRACE_LENGTH), trace.size());
            throw new AssertionError(failure + "\nin " + strategy + ", which ends:" + last, failure);
        }
        return blockers;
    }

    void play(Player player) {
        attempt(player.script);
        player.ended = true;
        Player next = null;
        try {
            next = failure == null ? chooseNext() : null;
        } catch (RuntimeException e) {
            fail(e);
        }
        if (next == null) {
            curtain.release();
        } else {
            trace.add(new Switch(player, "ends"));
            next.cue();
        }
    }

    private void attempt(Script script) {
        try {
            if (failure == null) {
                script.run();
            }
        } catch (Throwable thrown) {
            fail(thrown);
        }
    }

    void step(Player player, String site) {
        now += NANOS_PER_STEP;
        if (++steps == MOST_STEPS) {
            fail(new AssertionError("livelock"));
        }
        unwindIfFailed();
        if (strategy.mayPreempt() && hasRival(player) && strategy.preempts()) {
            List<Player> rivals = candidates();
            rivals.remove(player);
            handOver(player, rivals.get(strategy.choose(rivals.size())), site);
        }
    }

    /** Asked at almost every step, so it allocates nothing. */
    private boolean hasRival(Player running) {
        for (int i = 0; i < players.size(); i++) {
            if (players.get(i) != running && mayRunBesideOthers(players.get(i))) {
                return true;
            }
        }
        return false;
    }

    private static boolean mayRunBesideOthers(Player player) {
        return player.isReady() || (player.canTimeOut() && player.timeOuts < MOST_EARLY_TIME_OUTS);
    }

    void arrived(Player player) {
        overtaking.passDoorway(player);
    }

    void park(Player player, Object blocker, long nanos) {
        player.parked = true;
        player.blocker = blocker;
        player.deadline = nanos > PATIENT / 2 ? Long.MAX_VALUE : now + nanos;
        if (!player.isReady()) {
            blockers.add(blockerOf(player));
            handOver(player, chooseNext(), "parks");
        }
        if (!player.isReady()) {
            now = Math.max(now, player.deadline);
            player.timeOuts++;
            trace.add(new Switch(player, "times out"));
        }
        player.parked = false;
        player.permit = false;
    }

    long now() {
        return now;
    }

    private void handOver(Player player, Player next, String why) {
        unwindIfFailed();
        if (next != player) {
            trace.add(new Switch(player, why));
            next.cue();
            player.awaitCue();
            unwindIfFailed();
        }
    }

    /** Returns null if no thread can run, which is a failure unless all have ended. */
    private Player chooseNext() {
        unwindIfFailed();
        List<Player> candidates = candidates();
        if (!candidates.isEmpty()) {
            return candidates.get(strategy.choose(candidates.size()));
        }
        for (Player player : players) {
            if (!player.ended) {
                fail(new AssertionError("lost wake-up: " + player.getName() + " sleeps on " + blockerOf(player)));
            }
        }
        return null;
    }

    private List<Player> candidates() {
        boolean anyReady = false;
        for (Player player : players) {
            anyReady |= player.isReady();
        }
        List<Player> candidates = new ArrayList<>(players.size());
        for (Player player : players) {
            if (mayRunBesideOthers(player) || (!anyReady && player.canTimeOut())) {
                candidates.add(player);
            }
        }
        return candidates;
    }

    private static String blockerOf(Player player) {
        return player.blocker == null ? "nothing" : player.blocker.getClass().getSimpleName();
    }

    private void fail(Throwable cause) {
        if (failure == null) {
            failure = cause;
        }
    }

    private void unwindIfFailed() {
        if (failure != null) {
            throw new AssertionError("the schedule has already failed");
        }
    }

    private record Switch(Player player, String why) {
        @Override
        public String toString() {
            return "\n  " + player.getName() + " " + why;
        }
    }
}
