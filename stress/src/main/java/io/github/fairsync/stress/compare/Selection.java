package io.github.fairsync.stress.compare;

import io.github.fairsync.stress.process.Jvm;
import io.github.fairsync.stress.subjects.PacedSubjects;
import io.github.fairsync.stress.subjects.Subject;
import io.github.fairsync.stress.workloads.Knob;
import io.github.fairsync.stress.workloads.Shape;
import io.github.fairsync.stress.workloads.Workload;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the user asked to compare. An empty list means the usual ones, and so does a missing knob. */
public record Selection(
        List<String> workloads,
        List<String> subjects,
        boolean withPeers,
        List<String> threads,
        List<Integer> keys,
        Map<Knob, List<Long>> knobs) {

    /** Returns one workload, with the subjects' peers. */
    public static Selection of(
            Workload workload, List<String> subjects, List<String> threads, Map<Knob, List<Long>> knobs) {
        return new Selection(List.of(workload.toString()), subjects, true, threads, List.of(), knobs);
    }

    /**
     * Returns the contests to run, and tells {@code notes} of a usual workload that the JVM is too old for.
     *
     * @throws IllegalArgumentException if a name or a count is wrong, or nothing is left to run
     */
    public List<Contest> contests(Jvm jvm, Consumer<String> notes) {
        List<Workload> chosen = workloads.isEmpty()
                ? Stream.of(Workload.values())
                        .filter(workload -> !workload.isPaced())
                        .toList()
                : workloads.stream().map(Workload::named).distinct().toList();
        subjects.forEach(pattern -> requireMatch(pattern, chosen));
        List<Shape> counts = threads.stream().map(Shape::parse).toList();
        if (keys.stream().anyMatch(count -> count < 1)) {
            throw new IllegalArgumentException("--keys must be at least 1");
        }

        List<Contest> contests = new ArrayList<>();
        for (Workload workload : chosen) {
            List<Subject<?>> entrants = entrants(workload);
            List<Shape> shapes = workload.shapes(counts, keys, knobs);
            if (entrants.isEmpty() || shapes.isEmpty()) {
                continue;
            }
            if (jvm.version() >= workload.minimumJava()) {
                contests.addAll(divide(workload, shapes, entrants));
                continue;
            }
            String reason = workload.javaNeeded();
            if (!workloads.isEmpty()) {
                throw new IllegalArgumentException(reason);
            }
            notes.accept("Skipped: " + reason);
        }
        if (contests.isEmpty()) {
            throw new IllegalArgumentException(
                    "nothing to run; only handoff and the workloads of pools take threads such as 32x4");
        }
        knobs.forEach((knob, values) -> requireUse(knob, values, contests));
        return contests;
    }

    /** Whether the user chose nothing. */
    public boolean isUsual() {
        return equals(new Selection(List.of(), List.of(), true, List.of(), List.of(), Map.of()));
    }

    /** A paced workload has a contest for each family of subjects, and any other has one for each size. */
    private static List<Contest> divide(Workload workload, List<Shape> shapes, List<Subject<?>> entrants) {
        if (!workload.isPaced()) {
            return shapes.stream()
                    .map(shape -> new Contest(workload, List.of(shape), entrants))
                    .toList();
        }
        return entrants.stream()
                .collect(Collectors.groupingBy(Subject::peer, LinkedHashMap::new, Collectors.<Subject<?>>toList()))
                .values()
                .stream()
                .map(family -> new Contest(
                        workload, PacedSubjects.isHeld(family.get(0)) ? shapes : withNothingInside(shapes), family))
                .toList();
    }

    private static List<Shape> withNothingInside(List<Shape> shapes) {
        return shapes.stream()
                .map(shape -> shape.with(Knob.INSIDE, 0))
                .distinct()
                .toList();
    }

    private static void requireUse(Knob knob, List<Long> values, List<Contest> contests) {
        List<Long> used = contests.stream()
                .flatMap(contest -> contest.shapes().stream())
                .filter(shape -> shape.knobs().containsKey(knob))
                .map(shape -> shape.get(knob))
                .toList();
        if (!used.containsAll(values)) {
            throw new IllegalArgumentException(knob.option() + " applies to none of these workloads and subjects");
        }
    }

    private static void requireMatch(String pattern, List<Workload> chosen) {
        if (chosen.stream()
                .flatMap(workload -> workload.subjects().stream())
                .noneMatch(subject -> matches(pattern, subject))) {
            throw new IllegalArgumentException(
                    "no subject of these workloads is called '" + pattern + "'; --list shows them");
        }
    }

    private List<Subject<?>> entrants(Workload workload) {
        Set<String> names = new HashSet<>();
        for (Subject<?> subject : workload.subjects()) {
            boolean wanted = subjects.isEmpty()
                    ? workload.runsByDefault(subject)
                    : subjects.stream().anyMatch(pattern -> matches(pattern, subject));
            if (wanted) {
                names.add(subject.name());
                if (withPeers) {
                    names.addAll(List.of(subject.peer(), subject.fairPeer()));
                }
            }
        }
        List<Subject<?>> entrants = new ArrayList<>(workload.subjects());
        entrants.removeIf(subject -> !names.contains(subject.name()));
        return entrants;
    }

    private static boolean matches(String pattern, Subject<?> subject) {
        return subject.name().matches("(?i)" + Pattern.quote(pattern).replace("*", "\\E.*\\Q"));
    }
}
