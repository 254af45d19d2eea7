package io.github.fairsync.stress.check;

import java.util.Locale;
import java.util.Optional;

/** The strongest promise of progress that a state graph keeps. Each active thread is assumed to keep taking steps. */
enum Progress {
    /** Some thread can wait for ever while nobody is served. A livelock counts. */
    DEADLOCKS,
    /** Somebody is always served, but some thread can wait for ever. */
    DEADLOCK_FREE,
    STARVATION_FREE;

    static Progress of(StateGraph graph) {
        return despiteHalts(graph, 0);
    }

    /** The same, if up to {@code halts} threads may stay inside for ever. */
    static Progress despiteHalts(StateGraph graph, int halts) {
        if (!canWaitForever(graph, STARVATION_FREE, halts)) {
            return STARVATION_FREE;
        }
        return canWaitForever(graph, DEADLOCK_FREE, halts) ? DEADLOCKS : DEADLOCK_FREE;
    }

    /** Returns a run that breaks this promise: the shortest way to a loop in which some thread is never served. */
    Optional<Schedule> refutation(StateGraph graph, int halts) {
        return Schedule.shortestOf(graph.contenders()
                .mapToObj(waiter -> unserved(graph, waiter).shortestLoop(starves(graph, waiter, halts))));
    }

    private static boolean canWaitForever(StateGraph graph, Progress promise, int halts) {
        return graph.contenders()
                .anyMatch(waiter -> promise.unserved(graph, waiter).hasCycle(starves(graph, waiter, halts)));
    }

    /** Returns the runs in which a thread stays active, and that this promise says cannot go on for ever. */
    private Region unserved(StateGraph graph, int waiter) {
        return new Region(
                graph,
                state -> graph.phase(state, waiter).isActive(),
                this == STARVATION_FREE ? Region.Steps.ALL : (state, thread) -> !graph.serves(state, thread));
    }

    private static Region.Cycle starves(StateGraph graph, int waiter, int halts) {
        return (state, movers) -> moves(waiter, movers) && isFair(graph, state, movers, halts);
    }

    private static boolean isFair(StateGraph graph, int state, int movers, int halts) {
        int halted = 0;
        for (int thread = 0; thread < graph.model.contenders; thread++) {
            Phase phase = graph.phase(state, thread);
            if (!moves(thread, movers) && phase.isActive()) {
                if (phase != Phase.INSIDE) {
                    return false;
                }
                halted++;
            }
        }
        return halted <= halts;
    }

    private static boolean moves(int thread, int movers) {
        return (movers & (1 << thread)) != 0;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
