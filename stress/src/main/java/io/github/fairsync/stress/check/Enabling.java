package io.github.fairsync.stress.check;

import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * Who is enabled in each state, after Taubenfeld, <cite>Waiting in Concurrent Algorithms</cite>. An algorithm is
 * k-waiting if a thread past its doorway is enabled after at most k steps that enable somebody.
 *
 * <p>The graph must hold every schedule, apart from steps that would pass a limit on values. Nothing is known beyond
 * such a step, so a thread that may come to one counts as not enabled.
 */
final class Enabling {
    /** The two senses in which a thread can be enabled. */
    enum Sense {
        /** Finitely many of its own steps will serve it, whatever the others do or leave undone. */
        STRONG,
        /** Whatever happens first, it will be served if it then runs alone. */
        WEAK
    }

    private final StateGraph graph;
    /** By state, a bit for each thread that is not enabled. */
    private final int[] disabled;

    Enabling(StateGraph graph, Sense sense) {
        this.graph = graph;
        disabled = new int[graph.size()];
        graph.contenders().forEach(thread -> {
            IntPredicate unserved = state -> graph.phase(state, thread).isUnserved();
            Region.Steps own = (state, mover) -> mover == thread;
            Region anyRun = new Region(graph, unserved, Region.Steps.ALL);
            int[] ownSteps = (sense == Sense.STRONG ? anyRun : new Region(graph, unserved, own)).longestPaths(own);
            IntPredicate mayGetStuck = anyRun.canReach(
                    state -> ownSteps[state] == Region.UNBOUNDED || graph.target(state, thread) == StateGraph.NONE);
            graph.states().filter(mayGetStuck).forEach(state -> disabled[state] |= 1 << thread);
        });
    }

    boolean isEnabled(int state, int thread) {
        return (disabled[state] & (1 << thread)) == 0;
    }

    /** Returns the smallest k for which the algorithm is k-waiting. Strong 0 is wait-free, and weak 0 obstruction-free. */
    int waiting() {
        return Tally.most(stepsAwaited());
    }

    /** Counts the enabling steps that each thread waits for. */
    Stream<Tally> stepsAwaited() {
        return graph.contenders()
                .mapToObj(waiter -> new Tally(
                        graph,
                        new Region(
                                graph,
                                state -> graph.phase(state, waiter) == Phase.WAITING && !isEnabled(state, waiter),
                                Region.Steps.ALL),
                        state -> true,
                        (state, mover) -> (disabled[state] & ~disabled[graph.target(state, mover)]) != 0));
    }
}
