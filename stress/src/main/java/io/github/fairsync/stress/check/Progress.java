package io.github.fairsync.stress.check;

import java.util.Locale;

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
        if (!canWaitForever(graph, Region.Steps.ALL, halts)) {
            return STARVATION_FREE;
        }
        return canWaitForever(graph, (state, thread) -> !graph.serves(state, thread), halts)
                ? DEADLOCKS
                : DEADLOCK_FREE;
    }

    private static boolean canWaitForever(StateGraph graph, Region.Steps steps, int halts) {
        return graph.contenders()
                .anyMatch(waiter -> new Region(
                                graph, state -> graph.phase(state, waiter).isActive(), steps)
                        .hasCycle((state, movers) -> moves(waiter, movers) && isFair(graph, state, movers, halts)));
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
