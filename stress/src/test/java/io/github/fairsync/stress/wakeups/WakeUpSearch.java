package io.github.fairsync.stress.wakeups;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.objectweb.asm.tree.ClassNode;

/**
 * Searches the schedules of the shipped code for a lost wake-up, a broken bound, or two threads in one lock. A subclass
 * lists the changes to that code which the search must notice, in the static methods {@code lostWakeUps} and
 * {@code brokenPromises}.
 */
abstract class WakeUpSearch {
    private static final boolean THOROUGH = Boolean.getBoolean("fairsync.thorough");
    private static final int MOST_PREEMPTIONS = 3;
    static final int RANDOM_SCHEDULES = THOROUGH ? 20_000 : 1_000;

    /** One more preemption means about fifty times the schedules. It is allowed after a round of at most this many. */
    static final int AFFORDABLE_ROUND = Integer.getInteger("fairsync.round", THOROUGH ? 2_500 : 300);

    static final ScheduledLoader SHIPPED = new ScheduledLoader(type -> {});

    final Set<String> blockers = new TreeSet<>();
    private final List<Player> company = new ArrayList<>();

    @AfterEach
    void dismissPlayers() {
        company.forEach(Player::dismiss);
    }

    @ParameterizedTest
    @MethodSource("lostWakeUps")
    void findsALostWakeUp(Mutation mutation, Scenario scenario) {
        findsABrokenPromise(mutation, scenario, "lost wake-up");
    }

    @ParameterizedTest
    @MethodSource("brokenPromises")
    void findsABrokenPromise(Mutation mutation, Scenario scenario, String complaint) {
        assertThatThrownBy(() -> search(loader(mutation::applyTo), scenario)).hasMessageContaining(complaint);
    }

    /** Fails at the first bad schedule. */
    final void search(ScheduledLoader loader, Scenario scenario) throws ReflectiveOperationException {
        Consumer<Stage> script = loader.load(scenario);
        int preemptions = -1;
        int schedules = 0;
        while (schedules <= affordableRound(scenario) && preemptions < MOST_PREEMPTIONS) {
            schedules = perform(script, new Strategy.Systematic(++preemptions));
        }
        perform(script, new Strategy.Seeded(RANDOM_SCHEDULES));
        System.out.printf(
                "%s: all %,d schedules with up to %d preemptions, and %,d random ones%n",
                scenario, schedules, preemptions, RANDOM_SCHEDULES);
    }

    ScheduledLoader loader(Consumer<ClassNode> mutation) {
        return new ScheduledLoader(mutation);
    }

    int affordableRound(Scenario scenario) {
        return AFFORDABLE_ROUND;
    }

    final int perform(Consumer<Stage> script, Strategy strategy) {
        int schedules = 0;
        for (; strategy.next(); schedules++) {
            blockers.addAll(new Stage(company, strategy).perform(script));
        }
        return schedules;
    }
}
