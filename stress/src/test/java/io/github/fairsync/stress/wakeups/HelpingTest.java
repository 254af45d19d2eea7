package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Mutation.withoutCall;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stops a call of the shipped code at each of its steps, and counts the calls and the steps of a rival that runs on. */
public class HelpingTest {
    /** The steps of a doorway that holds no attempts, when it is the first and makes every block. */
    private static final int FIRST_ANNOUNCEMENT = 49;

    /** The steps of a later one, which makes at most one block. */
    private static final int ANNOUNCEMENT = 20;

    /** The most steps that a call takes for itself and for each stopped call that it meets. */
    private static final int STEPS_PER_CALL = 100;

    private static final int FEW_CALLS = 4;
    private static final ScheduledLoader SHIPPED = new ScheduledLoader(type -> {});

    private final List<Player> company = new ArrayList<>();

    @AfterEach
    void dismissPlayers() {
        company.forEach(Player::dismiss);
    }

    @ParameterizedTest
    @ValueSource(strings = {"OFFER", "ADD_ALL", "POLL", "POLL_AGAINST_REMOVALS", "PEEK"})
    void aCallStoppedAtAnyStepHoldsUpNobodyAndAfterItsDoorwayIsNotOvertaken(String scene) throws Exception {
        stopAtEachStep(load(SHIPPED, scene));
    }

    private void stopAtEachStep(Scene scene) {
        boolean stopped = true;
        int steps = 0;
        while (stopped) {
            Duel duel = perform(scene, true, new Duel(FEW_CALLS, false, ++steps));
            duel.expectNotOvertakenAfter(FIRST_ANNOUNCEMENT);
            stopped = duel.steps[0] > steps;
        }
        assertThat(steps).isGreaterThan(FIRST_ANNOUNCEMENT);
    }

    /** In a list that is joined by a swap, the one in the middle would be hidden. */
    @ParameterizedTest
    @ValueSource(strings = {"OFFER", "POLL"})
    void callsStoppedInTheirDoorwaysHideNoOther(String name) throws Exception {
        Scene scene = load(SHIPPED, name);
        for (int before = 1; before <= ANNOUNCEMENT; before++) {
            for (int after = 1; after <= ANNOUNCEMENT; after++) {
                perform(scene, true, new Duel(FEW_CALLS, false, before, ANNOUNCEMENT, after))
                        .expectNotOvertakenAfter(ANNOUNCEMENT);
            }
        }
    }

    /** There are more of them than fit in a block, and than brief help can reach. */
    @ParameterizedTest
    @ValueSource(strings = {"OFFER", "POLL"})
    void theBoundHoldsAmongManyStoppedThreads(String scene) throws Exception {
        int[] stops = new int[80];
        Arrays.setAll(stops, victim -> victim % 8 == 7 ? ANNOUNCEMENT : 4 + victim % 11);
        perform(load(SHIPPED, scene), true, new Duel(FEW_CALLS, false, stops)).expectNotOvertakenAfter(ANNOUNCEMENT);
    }

    /** The rival makes a whole call before each step of the victim, so every attempt in the doorway fails. */
    @ParameterizedTest
    @CsvSource({"OFFER, 95", "ADD_ALL, 100", "POLL, 95", "PEEK, 115"})
    void aCallThatLosesEveryRaceStillEnds(String scene, int doorway) throws Exception {
        loseEveryRace(load(SHIPPED, scene), doorway);
    }

    /** Stopped after its doorway, it is finished by the rival, which has had no cause to announce a call of its own. */
    private void loseEveryRace(Scene scene, int doorway) {
        int calls = doorway + FEW_CALLS;
        Duel running = perform(scene, false, new Duel(calls, true, Integer.MAX_VALUE));
        assertThat(running.overtaken[0]).as("bypass").isBetween(FEW_CALLS, doorway);
        for (int stop = running.overtaken[0]; stop < running.steps[0]; stop++) {
            Duel stopped = perform(scene, false, new Duel(calls, true, stop));
            assertThat(stopped.overtaken[0])
                    .as("bypass after %d steps", stop)
                    .isLessThanOrEqualTo(running.overtaken[0]);
        }
    }

    @Test
    void aRequestThatLosesEveryRaceForPlentifulPermitsNeitherWaitsNorFails() throws Exception {
        Duel duel = perform(load(SHIPPED, "TRY_ACQUIRE"), false, new Duel(100, true, Integer.MAX_VALUE));
        assertThat(duel.overtaken[0]).as("bypass").isBetween(FEW_CALLS, 20);
    }

    @Test
    void permitsThatRunOutDuringAGrabAreNeitherLostNorMade() throws Exception {
        Scene scene = load(SHIPPED, "LAST_PERMIT");
        for (int calls = 2; calls < 60; calls += 2) {
            assertThat(perform(scene, false, new Duel(calls, true, Integer.MAX_VALUE)).steps[0])
                    .isPositive();
        }
    }

    @Test
    void findsARivalThatDoesNotHelp() throws Exception {
        for (String name : List.of("OFFER", "POLL")) {
            Scene scene = load(withoutCall("HelpingBase", "attemptsAfterHelping", "helpBriefly"), name);
            assertThatThrownBy(() -> loseEveryRace(scene, 95)).hasMessageContaining("bypass");
        }
        Scene removals = load(withoutCall("HelpingBase", "beforeRemoval", "help"), "POLL_AGAINST_REMOVALS");
        assertThatThrownBy(() -> stopAtEachStep(removals)).hasMessageContaining("bypass");
    }

    private static Scene load(Mutation mutation, String name) throws ReflectiveOperationException {
        return load(new ScheduledLoader(mutation::applyTo), name);
    }

    private static Scene load(ScheduledLoader loader, String name) throws ReflectiveOperationException {
        return (Scene)
                loader.loadClass(HelpingScenes.class.getName()).getField(name).get(null);
    }

    private Duel perform(Scene scene, boolean alwaysAnnounce, Duel duel) {
        duel.stage = new Stage(company, duel);
        assertThat(duel.stage.perform(stage -> scene.cast(duel, alwaysAnnounce)))
                .as("what was parked on")
                .isEmpty();
        assertThat(duel.longestRivalCall)
                .as("steps of a rival's call")
                .isLessThanOrEqualTo(STEPS_PER_CALL * (1 + duel.victimCount()));
        return duel;
    }

    /** It and {@link Duel} are public because the scenes have another class loader. */
    public interface Scene {
        void cast(Duel duel, boolean alwaysAnnounce);
    }

    /**
     * One schedule. Each victim in turn takes so many steps and stops. The rival then makes all its calls, and only then
     * do the victims go on. In lockstep there is one victim, and the rival makes a call before each of its steps
     * until it stops.
     */
    public static final class Duel implements Strategy {
        private final int rivalCalls;
        private final boolean lockstep;
        private final int[] stops;
        private final int[] steps;
        private final int[] overtaken;
        private final List<Player> players = new ArrayList<>();
        private Stage stage;
        private int stepsOfRivalCall;
        private int longestRivalCall;
        private int started;

        Duel(int rivalCalls, boolean lockstep, int... stops) {
            this.rivalCalls = rivalCalls;
            this.lockstep = lockstep;
            this.stops = stops;
            this.steps = new int[stops.length];
            this.overtaken = new int[stops.length];
        }

        public int victimCount() {
            return stops.length;
        }

        public int rivalCalls() {
            return rivalCalls;
        }

        public void victims(IntConsumer call) {
            for (int i = 0; i < stops.length; i++) {
                int victim = i;
                players.add((Player) stage.thread(() -> call.accept(victim)));
            }
        }

        public void rival(IntConsumer call) {
            players.add((Player) stage.thread(() -> {
                for (int i = 0; i < rivalCalls; i++) {
                    stepsOfRivalCall = 0;
                    call.accept(i);
                    longestRivalCall = Math.max(longestRivalCall, stepsOfRivalCall);
                    if (lockstep && steps[0] <= stops[0]) {
                        stage.linger();
                    }
                }
            }));
        }

        /** Says how to find, at the end, how many of the rival's calls took effect before that of a victim. */
        public void overtakenBy(IntUnaryOperator count) {
            stage.atEnd(() -> Arrays.setAll(overtaken, count));
        }

        void expectNotOvertakenAfter(int doorway) {
            for (int victim = 0; victim < stops.length; victim++) {
                if (stops[victim] >= doorway) {
                    assertThat(overtaken[victim])
                            .as("bypass after %d steps", stops[victim])
                            .isZero();
                }
            }
        }

        @Override
        public boolean next() {
            return false;
        }

        @Override
        public boolean mayPreempt() {
            int player = players.indexOf(Thread.currentThread());
            if (player == stops.length) {
                stepsOfRivalCall++;
                return false;
            }
            return steps[player]++ == stops[player] || lockstep;
        }

        @Override
        public boolean preempts() {
            return true;
        }

        /** Chooses the first who has not yet run, or else the first who can. The options are in that same order. */
        @Override
        public int choose(int options) {
            if (started == players.size()) {
                return 0;
            }
            return options - (players.size() - started++);
        }

        @Override
        public String toString() {
            return lockstep ? "lockstep" : "the schedule that stops after steps " + Arrays.toString(stops);
        }
    }
}
