package io.github.fairsync.stress.compare;

import io.github.fairsync.stress.workloads.Knob;
import io.github.fairsync.stress.workloads.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sample of the workloads that takes about ten minutes, so that results from different machines can be set side by side. */
public final class StandardSet {
    private static final List<Long> TWO_PACES = List.of(100L, 20_000L);

    private StandardSet() {}

    /** Returns the contests for a machine, and tells {@code notes} of one that its JVM is too old for. */
    public static List<Contest> contests(Environment environment, Consumer<String> notes) {
        // A thread for each core, the 64 of the published figures, and several threads for each core.
        int cores = Math.max(2, environment.cores());
        int crowd = cores < 32 ? 256 : 8 * cores;
        List<String> counts = IntStream.of(cores, 64, crowd)
                .sorted()
                .mapToObj(Integer::toString)
                .toList();
        List<String> many = List.of(Integer.toString(Math.max(64, 2 * cores)));

        List<Selection> selections = new ArrayList<>(List.of(
                Selection.of(Workload.PACED, List.of("FairQueue"), counts, Map.of(Knob.WORK, TWO_PACES)),
                Selection.of(Workload.PACED, List.of("FairLock"), List.of("64"), Map.of(Knob.WORK, TWO_PACES)),
                Selection.of(
                        Workload.QUIET,
                        List.of("FairQueue"),
                        many,
                        Map.of(Knob.WORK, List.of(2_000L), Knob.MONITOR, List.of(0L))),
                usual(Workload.CONNECTIONS),
                Selection.of(
                        Workload.BURSTS,
                        List.of("FairExecutors-keyed"),
                        List.of("8x200"),
                        Map.of(Knob.WORK, List.of(5_000L), Knob.BURST, List.of(100L))),
                Selection.of(Workload.TENANTS, List.of("FairExecutors-keyed"), List.of(), Map.of()),
                Selection.of(
                        Workload.COSTS, List.of("FairExecutors-keyed"), List.of("2"), Map.of(Knob.WEIGHT, List.of(3L))),
                usual(Workload.OVERLOAD),
                usual(Workload.KEYED_PERMITS),
                Selection.of(
                        Workload.READERS,
                        List.of("FairReadWriteLock"),
                        many,
                        Map.of(Knob.INSIDE, List.of(200L), Knob.WRITES, List.of(10L))),
                Selection.of(Workload.OCCASIONAL, List.of("FairQueue"), List.of(), Map.of()),
                usual(Workload.MEMORY)));
        Stream.of(Workload.values()).filter(Workload::isProgram).forEach(program -> selections.add(usual(program)));
        if (environment.jvm().version() >= Workload.REQUESTS.minimumJava()) {
            selections.add(Selection.of(Workload.REQUESTS, List.of("FairLock"), List.of("1000"), Map.of()));
        } else {
            notes.accept("Skipped: " + Workload.REQUESTS.javaNeeded());
        }
        return selections.stream()
                .flatMap(selection -> selection.contests(environment.jvm(), notes).stream())
                .toList();
    }

    private static Selection usual(Workload workload) {
        return Selection.of(workload, List.of(), List.of(), Map.of());
    }
}
