package io.github.fairsync.stress.check;

import io.github.fairsync.core.classic.agreement.AdaptiveRenaming;
import io.github.fairsync.core.classic.agreement.Bouncer;
import io.github.fairsync.core.classic.agreement.BouncerGrid;
import io.github.fairsync.core.classic.agreement.LevelConsensus;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;

/** What the papers claim for their one-shot objects. Any thread may stay away, so m is the number that have begun. */
final class AgreementChecks {
    private AgreementChecks() {}

    static List<Check> all(int threads) {
        List<Check> checks = new ArrayList<>();
        checks.add(new Check("Consensus", threads, () -> consensus(threads, threads)));
        checks.add(new Check("Election", threads, () -> election(threads)));
        for (int count = 0; count < threads; count++) {
            int elections = count;
            checks.add(new Check("Renaming, k = " + elections, threads, () -> renaming(threads, elections)));
        }
        checks.add(new Check("Splitter", threads, () -> splitter(threads)));
        checks.add(new Check("NamingGrid", threads, () -> grid(threads)));
        return checks;
    }

    /** The threads that have begun in some state, and the results of those that are done. */
    private record Outcome(List<Integer> participants, List<Object> results) {
        static Outcome of(StateGraph graph, int state) {
            Outcome outcome = new Outcome(new ArrayList<>(), new ArrayList<>());
            for (int thread = 0; thread < graph.model.contenders; thread++) {
                Object result = graph.result(state, thread);
                if (graph.phase(state, thread) != Phase.IDLE) {
                    outcome.participants.add(thread);
                }
                if (result != null) {
                    outcome.results.add(result);
                }
            }
            return outcome;
        }

        int count(Object result) {
            return Collections.frequency(results, result);
        }

        int distinctResults() {
            return Set.copyOf(results).size();
        }

        boolean isComplete() {
            return !results.isEmpty() && results.size() == participants.size();
        }
    }

    private static IntPredicate ofOutcome(Search search, Predicate<Outcome> invariant) {
        return state -> invariant.test(Outcome.of(search.graph(), state));
    }

    /** Runs {@code threads} threads on an object made for {@code size}. Each proposes its own number. */
    static Finding consensus(int threads, int size) {
        Search search = Search.everySchedule(Model.ofOperation(threads, memory -> {
                    LevelConsensus<Integer> consensus = new LevelConsensus<>(memory, size);
                    return (me, waiting) -> consensus.decide(me, me, waiting);
                })
                .minimized());
        return liveness(search, 2)
                .always("agreement", ofOutcome(search, outcome -> outcome.distinctResults() <= 1))
                .always("validity", ofOutcome(search, outcome -> outcome.participants.containsAll(outcome.results)))
                .footprint(electionVariables(size));
    }

    private static Finding election(int threads) {
        Search search = Search.everySchedule(Model.ofOperation(threads, memory -> {
                    LevelConsensus<Integer> leader = new LevelConsensus<>(memory, threads);
                    return (me, waiting) -> leader.decide(me, me, waiting) == me;
                })
                .minimized());
        IntPredicate oneLeader = ofOutcome(
                search, outcome -> outcome.isComplete() ? outcome.count(true) == 1 : outcome.count(true) <= 1);
        return liveness(search, 2).always("one leader", oneLeader).footprint(electionVariables(threads));
    }

    private static int electionVariables(int threads) {
        int levels = 0;
        while (1 << levels < threads) {
            levels++;
        }
        return levels + 2;
    }

    private static Finding renaming(int threads, int elections) {
        Search search = Search.everySchedule(
                Model.ofOperation(threads, memory -> new AdaptiveRenaming(memory, threads, elections)::rename));
        Finding finding = liveness(search, elections == 0 ? 0 : elections + 1);
        return names(finding, search, 1, participants -> Math.max(participants, 2 * participants - elections - 1))
                .footprint(elections * electionVariables(threads) + threads);
    }

    private static Finding splitter(int threads) {
        Search search = Search.everySchedule(Model.ofOperation(threads, memory -> {
            Bouncer bouncer = new Bouncer(memory);
            return (me, waiting) -> {
                waiting.endDoorway();
                return bouncer.visit(me);
            };
        }));
        IntPredicate splits = ofOutcome(search, outcome -> {
            int mostOneWay = Math.max(outcome.count(Bouncer.Way.RIGHT), outcome.count(Bouncer.Way.DOWN));
            return outcome.count(Bouncer.Way.STOP) <= 1 && mostOneWay < Math.max(1, outcome.participants.size());
        });
        return liveness(search, 0).always("splits", splits).footprint(2);
    }

    private static Finding grid(int threads) {
        Search search = Search.everySchedule(Model.ofOperation(threads, memory -> {
            BouncerGrid grid = new BouncerGrid(memory, threads);
            return (me, waiting) -> {
                waiting.endDoorway();
                return grid.rename(me);
            };
        }));
        return names(liveness(search, 0), search, 0, participants -> participants * (participants + 1) / 2 - 1)
                .footprint(threads * (threads + 1));
    }

    private static Finding liveness(Search search, int waiting) {
        return new Finding(search).progress(Progress.STARVATION_FREE, 0).waiting(waiting);
    }

    /** Claims that the highest name for each number of participants is exactly as stated. */
    private static Finding names(Finding finding, Search search, int lowest, IntUnaryOperator highest) {
        StateGraph graph = search.graph();
        List<Integer> claimed = graph.contenders()
                .map(index -> highest.applyAsInt(index + 1))
                .boxed()
                .toList();
        List<Integer> found = new ArrayList<>(Collections.nCopies(claimed.size(), lowest));
        for (int state = 0; state < graph.size(); state++) {
            Outcome outcome = Outcome.of(graph, state);
            int index = outcome.participants.size() - 1;
            for (Object name : outcome.results) {
                found.set(index, Math.max(found.get(index), (Integer) name));
            }
        }
        IntPredicate distinct = ofOutcome(
                search,
                outcome -> outcome.distinctResults() == outcome.results.size()
                        && outcome.results.stream().allMatch(name -> (Integer) name >= lowest));
        IntPredicate tooHigh = ofOutcome(
                search,
                outcome -> outcome.results.stream()
                        .anyMatch(name -> (Integer) name > highest.applyAsInt(outcome.participants.size())));
        return finding.always("distinct names", distinct)
                .claim("highest name by m", claimed, found, () -> Schedule.shortestTo(graph, tooHigh));
    }
}
