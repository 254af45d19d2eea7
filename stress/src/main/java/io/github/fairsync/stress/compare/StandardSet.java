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
    private static final List<Long> THREE_PACES = List.of(100L, 2_000L, 20_000L);
    private static final List<String> MAIN_CLASSES = List.of("FairQueue", "FairLock");
    private static final List<String> OTHER_CLASSES = List.of("FairBlockingQueue", "FairMap");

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
                select(Workload.PACED, MAIN_CLASSES, counts, Map.of(Knob.WORK, THREE_PACES)),
                select(Workload.PACED, OTHER_CLASSES, many, Map.of(Knob.WORK, TWO_PACES)),
                select(
                        Workload.QUIET,
                        List.of("FairQueue"),
                        many,
                        Map.of(Knob.WORK, List.of(2_000L), Knob.MONITOR, List.of(0L))),
                select(Workload.CONNECTIONS, List.of(), List.of(), Map.of()),
                select(
                        Workload.BURSTS,
                        List.of("FairExecutors-fixed", "FairExecutors-keyed"),
                        List.of("8x200"),
                        Map.of(Knob.WORK, List.of(5_000L), Knob.BURST, List.of(100L))),
                select(Workload.TENANTS, List.of("FairExecutors-keyed"), List.of(), Map.of()),
                select(Workload.TENANTS_HTTP, List.of(), List.of(), Map.of()),
                select(
                        Workload.READERS,
                        List.of(),
                        many,
                        Map.of(Knob.INSIDE, List.of(200L), Knob.WRITES, List.of(10L))),
                select(Workload.OCCASIONAL, List.of("FairQueue"), List.of(), Map.of()),
                select(Workload.MEMORY, List.of(), List.of(), Map.of())));
        Stream.of(Workload.values())
                .filter(Workload::isProgram)
                .forEach(program -> selections.add(select(program, List.of(), List.of(), Map.of())));
        if (environment.jvm().version() >= Workload.REQUESTS.minimumJava()) {
            selections.add(select(Workload.REQUESTS, List.of("FairLock"), List.of("1000"), Map.of()));
        } else {
            notes.accept("Skipped: " + Workload.REQUESTS.javaNeeded());
        }
        return selections.stream()
                .flatMap(selection -> selection.contests(environment.jvm(), notes).stream())
                .toList();
    }

    private static Selection select(
            Workload workload, List<String> subjects, List<String> threads, Map<Knob, List<Long>> knobs) {
        return new Selection(List.of(workload.toString()), subjects, true, threads, List.of(), knobs);
    }
}
