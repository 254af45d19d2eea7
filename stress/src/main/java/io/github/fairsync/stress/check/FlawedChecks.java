package io.github.fairsync.stress.check;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Algorithms that are wrong, held to the claims of those that are right. They run only when they are named. */
final class FlawedChecks {
    private FlawedChecks() {}

    static List<Check> all(int threads) {
        List<Check> checks = new ArrayList<>();
        if (threads == 2) {
            checks.add(lock("LockOne", FlawedLocks::lockOne));
            checks.add(lock("LockTwo", FlawedLocks::lockTwo));
            checks.add(lock("Flaky", FlawedLocks::flaky));
            checks.add(lock("FastPath", FlawedLocks::fastPath));
            checks.add(lock("boundedLru with a cached timestamp", FlawedLocks::boundedLruWithCachedTimestamp));
            FaultyMemory.Fault fault = FaultyMemory.Fault.CONTINUOUS_FAILURE;
            checks.add(new Check(
                    "boundedLru as printed, " + fault,
                    2,
                    () -> FaultChecks.judge(
                            FaultChecks.search(2, (memory, size) -> FlawedLocks.boundedLruAsPrinted(memory), fault, 4),
                            fault,
                            2)));
        }
        checks.add(new Check("algorithm1 as printed", threads, () -> line5AsPrinted(threads)));
        checks.add(new Check(
                "algorithm1 without lines 1 and 5",
                threads,
                () -> RingChecks.judge(ring(threads, FlawedRing.Change.LINES_1_AND_5_LEFT_OUT))));
        checks.add(new Check(
                "algorithm1 with lines 10 and 11 swapped",
                threads,
                () -> RingChecks.judge(ring(threads, FlawedRing.Change.LINES_10_AND_11_SWAPPED))));
        if (threads > 2) {
            checks.add(new Check(
                    "Consensus with a level fewer",
                    threads,
                    () -> AgreementChecks.consensus(threads, Integer.highestOneBit(threads - 1))));
        }
        return checks;
    }

    /** These locks promise exclusion and freedom from deadlock, and no bound. */
    private static Check lock(String name, Function<Memory, Protocol> lock) {
        return new Check(name, 2, () -> {
            Search search = Search.everySchedule(
                    Model.ofProtocol(2, lock).withValuesUpTo(4).minimized());
            Finding finding = new Finding(search).mostInside(1);
            return finding.holds() ? finding.progress(Progress.DEADLOCK_FREE, 0) : finding;
        });
    }

    static Finding line5AsPrinted(int threads) {
        Search search = ring(threads, FlawedRing.Change.LINE_5_AS_PRINTED);
        Enabling enabling = new Enabling(search.graph(), Enabling.Sense.STRONG);
        return RingChecks.judge(search)
                .always(RingChecks.PRIORITY_ENABLES, RingChecks.priorityEnables(search.graph(), enabling));
    }

    private static Search ring(int threads, FlawedRing.Change change) {
        return Search.everySchedule(Model.ofProtocol(threads, memory -> new FlawedRing(memory, threads, change))
                .minimized());
    }
}
