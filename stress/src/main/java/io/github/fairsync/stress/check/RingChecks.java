package io.github.fairsync.stress.check;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.ring.AdaptiveRing;
import io.github.fairsync.core.classic.ring.BitRing;
import io.github.fairsync.core.classic.ring.FastRing;
import io.github.fairsync.core.classic.ring.StateRing;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** What Taubenfeld claims for his rings. */
final class RingChecks {
    static final Bypass RING_BYPASS = new Bypass(1, 2);

    private static final int ADAPTIVE_SCHEDULES = 1_000;

    private RingChecks() {}

    static List<Check> all() {
        List<Check> checks = new ArrayList<>();
        for (int threads = 2; threads <= 3; threads++) {
            add(checks, "algorithm1", threads, StateRing::new, threads + 1);
            add(checks, "algorithm2", threads, BitRing::new, 3 * threads + 1);
            add(checks, "fast", threads, FastRing::new, threads + 2, Access.Kind.ADD);
        }
        add(checks, "adaptive", 2, AdaptiveRing::new, adaptiveVariables(2));
        checks.add(new Check("adaptive", 3, () -> {
            Model model = Model.ofProtocol(3, memory -> new AdaptiveRing(memory, 3));
            return judge(Search.randomSchedules(model, ADAPTIVE_SCHEDULES)).footprint(adaptiveVariables(3));
        }));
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
                    .withValuesUpTo(3)
                    .minimized();
            Search search = Search.everySchedule(model);
            int waiting = new Enabling(Search.withAtomicDoorways(model).graph()).waiting();
            Finding finding = judge(search).claim("k-waiting (atomic doorway)", 1, Bypass.describe(waiting));
            if (threads > 2) {
                finding.require("more with a stalled doorway", new Enabling(search.graph()).waiting() > 1);
            }
            return finding.footprint(variables, stronger);
        }));
    }

    static Finding judge(Search search) {
        StateGraph graph = search.graph();
        return new Finding(search)
                .claim(Finding.BYPASS, RING_BYPASS, Bypass.ofRing(graph))
                .claim("progress", Progress.STARVATION_FREE, Progress.of(graph))
                .claim("most inside", graph.model.contenders, LockChecks.mostInside(graph));
    }
}
