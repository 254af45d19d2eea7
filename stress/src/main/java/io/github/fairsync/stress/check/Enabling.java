package io.github.fairsync.stress.check;

import java.util.Arrays;

/**
 * Who is enabled in each state, in the strong sense of Taubenfeld, <cite>Waiting in Concurrent Algorithms</cite>: a
 * thread is enabled if finitely many of its own steps will serve it, whatever the others do or leave undone. The graph
 * must be exhaustive.
 */
final class Enabling {
    private final StateGraph graph;
    /** By state, a bit for each thread that is not enabled. */
    private final int[] disabled;

    Enabling(StateGraph graph) {
        this.graph = graph;
        disabled = new int[graph.size()];
        graph.contenders().forEach(thread -> {
            int[] ownSteps = new Region(
                            graph, state -> graph.phase(state, thread).isUnserved(), Region.Steps.ALL)
                    .longestPaths((state, mover) -> mover == thread);
            for (int state = 0; state < disabled.length; state++) {
                disabled[state] |= ownSteps[state] == Region.UNBOUNDED ? 1 << thread : 0;
            }
        });
    }

    boolean isEnabled(int state, int thread) {
        return (disabled[state] & (1 << thread)) == 0;
    }

    /** Returns the smallest k for which the algorithm is k-waiting; 0 means wait-free. */
    int waiting() {
        return graph.contenders().map(this::mostEnablingStepsAwaited).max().orElseThrow();
    }

    private int mostEnablingStepsAwaited(int waiter) {
        Region blocked = new Region(
                graph,
                state -> graph.phase(state, waiter) == Phase.WAITING && !isEnabled(state, waiter),
                Region.Steps.ALL);
        int[] counts =
                blocked.longestPaths((state, mover) -> (disabled[state] & ~disabled[graph.target(state, mover)]) != 0);
        return Arrays.stream(counts).max().orElseThrow();
    }
}
