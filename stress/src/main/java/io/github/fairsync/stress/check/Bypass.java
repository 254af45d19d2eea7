package io.github.fairsync.stress.check;

import java.util.Set;

/**
 * The most times that one rival enters while a thread is past its doorway and not yet through. Each figure is the
 * length of a path in the graph, so some schedule reaches it and none that was explored exceeds it.
 *
 * @param byLater by a rival that began after that doorway
 * @param byAny by any rival
 */
record Bypass(int byLater, int byAny) {
    static final Bypass UNBOUNDED = new Bypass(Region.UNBOUNDED, Region.UNBOUNDED);

    /** A lock's waiter is through when it enters. */
    static Bypass ofLock(StateGraph graph) {
        return of(graph, Set.of(Phase.WAITING));
    }

    /** A ring's member can be overtaken until it exits. */
    static Bypass ofRing(StateGraph graph) {
        return of(graph, Set.of(Phase.WAITING, Phase.INSIDE));
    }

    /** Returns the most entries by all rivals together while a thread waits for a lock. */
    static int inAll(StateGraph graph) {
        int most = 0;
        for (int thread = 0; thread < graph.model.contenders; thread++) {
            int waiter = thread;
            int[] passes = exposed(graph, waiter, Set.of(Phase.WAITING))
                    .longestPaths((state, mover) -> mover != waiter && graph.serves(state, mover));
            for (int each : passes) {
                most = Math.max(most, each);
            }
        }
        return most;
    }

    private static Bypass of(StateGraph graph, Set<Phase> phases) {
        int byLater = 0;
        int byAny = 0;
        for (int thread = 0; thread < graph.model.contenders; thread++) {
            int waiter = thread;
            Region region = exposed(graph, waiter, phases);
            for (int rival : graph.contenders().filter(each -> each != waiter).toArray()) {
                int[] passes = region.longestPaths((state, mover) -> mover == rival && graph.serves(state, mover));
                for (int state = 0; state < passes.length; state++) {
                    byAny = Math.max(byAny, passes[state]);
                    if (passes[state] > byLater && graph.phase(state, rival) == Phase.IDLE) {
                        byLater = passes[state];
                    }
                }
            }
        }
        return new Bypass(byLater, byAny);
    }

    private static Region exposed(StateGraph graph, int waiter, Set<Phase> phases) {
        return new Region(graph, state -> phases.contains(graph.phase(state, waiter)), Region.Steps.ALL);
    }

    @Override
    public String toString() {
        return byLater == Region.UNBOUNDED ? describe(byLater) : byLater + " / " + describe(byAny);
    }

    static String describe(int count) {
        return count == Region.UNBOUNDED ? "unbounded" : Integer.toString(count);
    }
}
