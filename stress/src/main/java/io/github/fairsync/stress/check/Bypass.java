package io.github.fairsync.stress.check;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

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
    static final Set<Phase> AT_A_LOCK = Set.of(Phase.WAITING);

    /** A ring's member can be overtaken until it exits. */
    static final Set<Phase> AT_A_RING = Set.of(Phase.WAITING, Phase.INSIDE);

    static Bypass of(StateGraph graph, Set<Phase> phases) {
        List<Region> regions = exposed(graph, phases);
        return new Bypass(Tally.most(byOne(graph, regions, true)), Tally.most(byOne(graph, regions, false)));
    }

    /** Returns the shortest schedule in which a rival passes a waiter more often than this allows. */
    Optional<Schedule> refutation(StateGraph graph, Set<Phase> phases) {
        List<Region> regions = exposed(graph, phases);
        return Schedule.shortestOf(Stream.of(
                Tally.exceeding(byLater, byOne(graph, regions, true)),
                Tally.exceeding(byAny, byOne(graph, regions, false))));
    }

    /** Counts the entries of all rivals together while a thread waits for a lock. */
    static Stream<Tally> inAll(StateGraph graph) {
        List<Region> regions = exposed(graph, AT_A_LOCK);
        return graph.contenders()
                .mapToObj(waiter -> new Tally(
                        graph,
                        regions.get(waiter),
                        state -> true,
                        (state, mover) -> mover != waiter && graph.serves(state, mover)));
    }

    private static Stream<Tally> byOne(StateGraph graph, List<Region> regions, boolean later) {
        return graph.contenders()
                .boxed()
                .flatMap(waiter -> graph.contenders()
                        .filter(rival -> rival != waiter)
                        .mapToObj(rival -> new Tally(
                                graph,
                                regions.get(waiter),
                                state -> !later || graph.phase(state, rival) == Phase.IDLE,
                                (state, mover) -> mover == rival && graph.serves(state, mover))));
    }

    /** Returns, by thread, the states in which it can be overtaken. */
    private static List<Region> exposed(StateGraph graph, Set<Phase> phases) {
        return graph.contenders()
                .mapToObj(waiter ->
                        new Region(graph, state -> phases.contains(graph.phase(state, waiter)), Region.Steps.ALL))
                .toList();
    }

    @Override
    public String toString() {
        return byLater == Region.UNBOUNDED ? describe(byLater) : byLater + " / " + describe(byAny);
    }

    static String describe(int count) {
        return count == Region.UNBOUNDED ? "unbounded" : Integer.toString(count);
    }
}
