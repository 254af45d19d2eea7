package io.github.fairsync.stress.check;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.ring.AdaptiveRing;
import io.github.fairsync.core.classic.ring.BitRing;
import io.github.fairsync.core.classic.ring.FastRing;
import io.github.fairsync.core.classic.ring.StateRing;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What Taubenfeld claims for his rings. */
final class RingChecks {
    static final Bypass RING_BYPASS = new Bypass(1, 2);
    static final String PRIORITY_ENABLES = "priority enables";

    private static final int ADAPTIVE_SCHEDULES = 1_000;

    private RingChecks() {}

    static List<Check> all(int threads) {
        List<Check> checks = new ArrayList<>();
        add(checks, "algorithm1", threads, StateRing::new, threads + 1);
        add(checks, "algorithm2", threads, BitRing::new, 3 * threads + 1);
        add(checks, "fast", threads, FastRing::new, threads + 2, Access.Kind.ADD);
        if (threads == 2) {
            add(checks, "adaptive", threads, AdaptiveRing::new, adaptiveVariables(threads));
        } else {
            checks.add(new Check("adaptive", threads, () -> {
                Model model = Model.ofProtocol(threads, memory -> new AdaptiveRing(memory, threads));
                return judge(Search.randomSchedules(model, ADAPTIVE_SCHEDULES)).footprint(adaptiveVariables(threads));
            }));
        }
        return checks;
    }

    private static int adaptiveVariables(int threads) {
        return 3 * threads + 1 + threads * (threads + 1) / 2;
    }

    private static void add(
            List<Check> checks,
            String name,
            int threads,
            BiFunction<Memory, Integer, Protocol> ring,
            int variables,
            Access.Kind... stronger) {
        checks.add(new Check(name, threads, () -> {
            // The limit keeps the fast ring's counter finite while minimizing. No real run meets it.
            Model model = Model.ofProtocol(threads, memory -> ring.apply(memory, threads))
                    .withValuesUpTo(Math.max(3, threads))
                    .minimized();
            Search search = Search.everySchedule(model);
            Enabling enabling = new Enabling(search.graph(), Enabling.Sense.STRONG);
            Finding finding = judge(search)
                    .always(PRIORITY_ENABLES, priorityEnables(search.graph(), enabling))
                    .waiting(1, Search.withAtomicDoorways(model).graph(), " (atomic doorway)");
            if (threads > 2) {
                finding.require("more with a stalled doorway", enabling.waiting() > 1, Optional::empty);
            }
            return finding.footprint(variables, stronger);
        }));
    }

    /** A waiter has priority when {@code group} names the other group. It then needs nothing more from anybody. */
    static IntPredicate priorityEnables(StateGraph graph, Enabling enabling) {
        List<String> names = IntStream.range(0, graph.model.variables())
                .mapToObj(graph.model.replay::nameOf)
                .toList();
        int group = names.indexOf("group");
        int groupOfFirst = names.indexOf(names.contains("state[0]") ? "state[0]" : "groupOf[0]");
        return state -> graph.contenders()
                .allMatch(thread -> graph.phase(state, thread) != Phase.WAITING
                        || graph.value(state, groupOfFirst + thread) == graph.value(state, group)
                        || enabling.isEnabled(state, thread));
    }

    static Finding judge(Search search) {
        return new Finding(search)
                .bypass(RING_BYPASS, Bypass.AT_A_RING)
                .progress(Progress.STARVATION_FREE, 0)
                .mostInside(search.graph().model.contenders);
    }
}
