package io.github.fairsync.stress.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run from the initial state that refutes a claim. It may end in a loop that is repeated for ever. */
final class Schedule {
    /** The mode of a run that is not worth following. */
    static final int DEAD_END = -1;

    /** Remembers in a number, the mode, what matters of a run so far. Every run starts in mode 0. */
    interface Monitor {
        int modeAfter(int mode, int state, int thread);
    }

    /** Says where a search ends. */
    interface Goal {
        boolean isReached(int mode, int state);
    }

    /** A state, and the thread whose step led there from the one before. */
    private record Step(@Nullable Step before, int thread, int state, int mode) {}

    private final StateGraph graph;
    private final List<Step> lead;
    private final List<Step> loop;

    private Schedule(StateGraph graph, List<Step> lead, List<Step> loop) {
        this.graph = graph;
        this.lead = lead;
        this.loop = loop;
    }

    static Optional<Schedule> shortestTo(StateGraph graph, IntPredicate wanted) {
        return shortest(graph, (mode, state, thread) -> mode, (mode, state) -> wanted.test(state));
    }

    static Optional<Schedule> shortest(StateGraph graph, Monitor monitor, Goal goal) {
        return search(graph, 0, monitor, goal).map(steps -> new Schedule(graph, steps, List.of()));
    }

    static Optional<Schedule> shortestOf(Stream<Optional<Schedule>> candidates) {
        return candidates.flatMap(Optional::stream).min(Comparator.comparingInt(Schedule::length));
    }

    /** Returns this schedule, followed by the shortest loop that reaches the goal. */
    Optional<Schedule> thenForEver(Monitor monitor, Goal goal) {
        return search(graph, end(), monitor, goal).map(steps -> new Schedule(graph, lead, steps));
    }

    /** Searches breadth first, over pairs of a state and a mode. */
    private static Optional<List<Step>> search(StateGraph graph, int from, Monitor monitor, Goal goal) {
        Map<Integer, BitSet> seenByMode = new HashMap<>();
        Queue<Step> frontier = new ArrayDeque<>(List.of(new Step(null, 0, from, 0)));
        while (!frontier.isEmpty()) {
            Step step = frontier.remove();
            if (goal.isReached(step.mode(), step.state())) {
                return Optional.of(pathTo(step));
            }
            for (int thread = 0; thread < graph.model.threads(); thread++) {
                int target = graph.target(step.state(), thread);
                int mode = target == StateGraph.NONE ? DEAD_END : monitor.modeAfter(step.mode(), step.state(), thread);
                BitSet seen = seenByMode.computeIfAbsent(mode, unused -> new BitSet());
                if (mode != DEAD_END && !seen.get(target)) {
                    seen.set(target);
                    frontier.add(new Step(step, thread, target, mode));
                }
            }
        }
        return Optional.empty();
    }

    private static List<Step> pathTo(Step last) {
        List<Step> path = new ArrayList<>();
        for (Step step = last; step.before() != null; step = step.before()) {
            path.add(step);
        }
        Collections.reverse(path);
        return path;
    }

    /** Returns the state in which the schedule ends, or its loop begins. */
    int end() {
        return lead.isEmpty() ? 0 : lead.get(lead.size() - 1).state();
    }

    int length() {
        return lead.size() + loop.size();
    }

    /** Returns a line for each access to a shared variable. */
    List<String> lines() {
        List<String> lines = new ArrayList<>();
        int[] row = graph.row(0);
        lead.forEach(step -> narrate(step, row, lines));
        int beforeLoop = lines.size();
        loop.forEach(step -> narrate(step, row, lines));
        if (!loop.isEmpty()) {
            lines.add(beforeLoop, "      These steps then repeat for ever:");
        }
        return lines;
    }

    /** A step of the graph is several accesses where a search has made doorways atomic. */
    private void narrate(Step step, int[] row, List<String> lines) {
        Model model = graph.model;
        int thread = step.thread();
        Automaton automaton = model.automaton(thread);
        do {
            Phase before = automaton.phase(row[thread]);
            Access access = Objects.requireNonNull(automaton.access(row[thread]));
            String action = describe(access, row[model.threads() + access.variable()]);
            model.step(row, thread);
            boolean contends = thread < model.contenders;
            lines.add(String.format(
                            Locale.ROOT,
                            "%4d  %-11s  %-36s  %s",
                            lines.size() + 1,
                            contends ? "thread " + thread : "environment",
                            action,
                            contends ? news(before, automaton, row[thread]) : "")
                    .stripTrailing());
        } while (!Arrays.equals(row, graph.row(step.state())));
    }

    private String describe(Access access, int held) {
        Replay replay = graph.model.replay;
        String name = replay.nameOf(access.variable());
        String operand = replay.values.describe(access.operand());
        String seen = replay.values.describe(held);
        return switch (access.kind()) {
            case READ -> "reads " + name + " = " + seen;
            case WRITE -> "writes " + name + " = " + operand;
            case SWAP -> "swaps " + operand + " into " + name + ", gets " + seen;
            case ADD -> "adds " + operand + " to " + name + ", gets " + seen;
        };
    }

    private static String news(Phase before, Automaton automaton, int point) {
        Phase after = automaton.phase(point);
        if (after == before) {
            return "";
        }
        return switch (after) {
            case IDLE -> "is idle again";
            case DOORWAY -> "has begun";
            case WAITING -> "is past its doorway";
            case INSIDE -> "is inside";
            case EXITING -> "is leaving";
            case FAILED -> "has failed";
            case DONE -> "returns " + automaton.result(point);
        };
    }
}
