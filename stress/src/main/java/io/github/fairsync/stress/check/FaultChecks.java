package io.github.fairsync.stress.check;

import io.github.fairsync.core.classic.lock.Lru;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** What Aravind claims for his two locks when registers are only safe, and when a thread fails. */
final class FaultChecks {
    private FaultChecks() {}

    static List<Check> all(int threads) {
        List<Check> checks = new ArrayList<>();
        for (FaultyMemory.Fault fault : FaultyMemory.Fault.values()) {
            checks.add(new Check(
                    "lru, " + fault,
                    threads,
                    () -> judge(search(threads, Lru::unbounded, fault, 2L * threads + 1), fault, 1)));
            checks.add(new Check(
                    "boundedLru, " + fault,
                    threads,
                    () -> judge(search(threads, Lru::bounded, fault, 2L * threads), fault, 2)));
        }
        return checks;
    }

    /** A thread that fails comes back with its first timestamp and can pass a waiter again, so failures void the bound. */
    static Finding judge(Search search, FaultyMemory.Fault fault, int bypass) {
        Finding finding =
                new Finding(search).progress(Progress.STARVATION_FREE, 0).mostInside(1);
        return fault == FaultyMemory.Fault.SAFE_REGISTERS
                ? finding.bypass(new Bypass(bypass, bypass), Bypass.AT_A_LOCK)
                : finding;
    }

    static Search search(
            int threads, BiFunction<Memory, Integer, Protocol> lock, FaultyMemory.Fault fault, long highest) {
        return Search.everySchedule(FaultyMemory.model(threads, memory -> lock.apply(memory, threads), fault, highest)
                .minimized());
    }
}
