package io.github.fairsync.stress.check;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;

/** A part of a state graph, split by Tarjan's algorithm into strongly connected components. */
final class Region {
    static final int UNBOUNDED = Integer.MAX_VALUE;

    /** Picks out some of the graph's steps. */
    interface Steps {
        Steps ALL = (state, thread) -> true;

        boolean includes(int state, int thread);
    }

    private static final int OUTSIDE = -1;
    private static final int UNFINISHED = -2;

    private final StateGraph graph;
    private final Steps steps;
    private final int threads;
    /** By state. A step never leads to a component with a higher number. */
    private final int[] component;
    /** The region's states, in the order of their components. */
    private final int[] members;

    private int memberCount;
    private int componentCount;

    Region(StateGraph graph, IntPredicate within, Steps steps) {
        this.graph = graph;
        this.steps = steps;
        threads = graph.model.threads();
        component = new int[graph.size()];
        Arrays.setAll(component, state -> within.test(state) ? UNFINISHED : OUTSIDE);
        members = new int[graph.size()];
        new Tarjan().run();
    }

    boolean contains(int state) {
        return component[state] != OUTSIDE;
    }

    /**
     * Returns, by state, the most counted steps on any path from there, or {@link #UNBOUNDED}. The step that leaves the
     * region belongs to the path. States outside get 0.
     */
    int[] longestPaths(Steps counted) {
        int[] best = new int[componentCount];
        for (int index = 0; index < memberCount; index++) {
            int state = members[index];
            int own = component[state];
            for (int thread = 0; thread < threads; thread++) {
                int target = target(state, thread);
                if (target == StateGraph.NONE) {
                    continue;
                }
                int weight = counted.includes(state, thread) ? 1 : 0;
                int rest = contains(target) ? best[component[target]] : 0;
                boolean endless = rest == UNBOUNDED || (weight > 0 && component[target] == own);
                best[own] = Math.max(best[own], endless ? UNBOUNDED : rest + weight);
            }
        }
        int[] byState = new int[component.length];
        Arrays.setAll(byState, state -> contains(state) ? best[component[state]] : 0);
        return byState;
    }

    /** A run that stays in one component for ever. */
    interface Cycle {
        /**
         * Tests one component.
         *
         * @param state any state of the component; a thread that does not move is at the same point in all of them
         * @param movers a bit for each thread that has a step within the component
         */
        boolean matches(int state, int movers);
    }

    boolean hasCycle(Cycle cycle) {
        int[] movers = movers();
        return Arrays.stream(members, 0, memberCount).anyMatch(state -> isOn(cycle, state, movers));
    }

    /** Returns the shortest way to a matching component, and then the shortest loop in which all its moving contenders move. */
    Optional<Schedule> shortestLoop(Cycle cycle) {
        int[] movers = movers();
        int contenders = (1 << graph.model.contenders) - 1;
        return Schedule.shortestTo(graph, state -> contains(state) && isOn(cycle, state, movers))
                .flatMap(way -> {
                    int start = way.end();
                    return way.thenForEver(
                            (moved, state, thread) -> staysInComponent(state, thread)
                                    ? (moved | (1 << thread)) & contenders
                                    : Schedule.DEAD_END,
                            (moved, state) -> state == start && moved == (movers[component[start]] & contenders));
                });
    }

    private boolean isOn(Cycle cycle, int state, int[] movers) {
        return movers[component[state]] != 0 && cycle.matches(state, movers[component[state]]);
    }

    /** Returns, by component, a bit for each thread that has a step within it. */
    private int[] movers() {
        int[] movers = new int[componentCount];
        for (int index = 0; index < memberCount; index++) {
            int state = members[index];
            for (int thread = 0; thread < threads; thread++) {
                movers[component[state]] |= staysInComponent(state, thread) ? 1 << thread : 0;
            }
        }
        return movers;
    }

    private boolean staysInComponent(int state, int thread) {
        int target = target(state, thread);
        return target != StateGraph.NONE && component[target] == component[state];
    }

    /** Returns the test for the states from which some path within the region leads to a wanted one. */
    IntPredicate canReach(IntPredicate wanted) {
        boolean[] reaches = new boolean[componentCount];
        for (int index = 0; index < memberCount; index++) {
            int state = members[index];
            reaches[component[state]] |= wanted.test(state);
            for (int thread = 0; thread < threads; thread++) {
                int target = target(state, thread);
                reaches[component[state]] |=
                        target != StateGraph.NONE && contains(target) && reaches[component[target]];
            }
        }
        return state -> contains(state) && reaches[component[state]];
    }

    private int target(int state, int thread) {
        return steps.includes(state, thread) ? graph.target(state, thread) : StateGraph.NONE;
    }

    /** Iterative, because a path can be as long as the graph is large. */
    private final class Tarjan {
        private final int[] visitedAt = new int[graph.size()];
        private final int[] lowest = new int[graph.size()];
        private final byte[] nextThread = new byte[graph.size()];
        private final int[] path = new int[graph.size()];
        private final int[] open = new int[graph.size()];
        private int clock;
        private int pathLength;
        private int openCount;

        void run() {
            for (int root = 0; root < graph.size(); root++) {
                follow(root);
                while (pathLength > 0) {
                    int state = path[pathLength - 1];
                    if (nextThread[state] < threads) {
                        follow(target(state, nextThread[state]++));
                    } else {
                        finish(state);
                    }
                }
            }
        }

        private void follow(int state) {
            if (state == StateGraph.NONE || component[state] != UNFINISHED) {
                return;
            }
            if (visitedAt[state] == 0) {
                visitedAt[state] = ++clock;
                lowest[state] = clock;
                path[pathLength++] = state;
                open[openCount++] = state;
            } else {
                lowerCurrentTo(visitedAt[state]);
            }
        }

        private void finish(int state) {
            pathLength--;
            if (lowest[state] < visitedAt[state]) {
                lowerCurrentTo(lowest[state]);
                return;
            }
            int member;
            do {
                member = open[--openCount];
                component[member] = componentCount;
                members[memberCount++] = member;
            } while (member != state);
            componentCount++;
        }

        private void lowerCurrentTo(int time) {
            int current = path[pathLength - 1];
            lowest[current] = Math.min(lowest[current], time);
        }
    }
}
