package io.github.fairsync.stress.faults;

import static io.github.fairsync.stress.process.Jvm.OPENS_FOR_AGRONA;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.stress.faults.Ordeal.Kind;
import io.github.fairsync.testing.Fork;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs the programs that exhaust a stack or a heap, each in a JVM of its own. */
final class Ordeals {
    static final String INTERPRETER = "-Xint";
    static final String FIRST_COMPILER = "-XX:TieredStopAtLevel=1";

    private Ordeals() {}

    /** Returns a line for each trial. */
    static List<String> ordeal(List<String> options, Kind kind, Subject... subjects) throws Exception {
        List<String> flags = new ArrayList<>(options);
        flags.add(OPENS_FOR_AGRONA);
        flags.add("-XX:MaxJavaStackTraceDepth=30");
        String[] arguments = Stream.concat(Stream.of(kind), Stream.of(subjects))
                .map(Object::toString)
                .toArray(String[]::new);
        List<String> trials = Fork.run(flags, Ordeal.class, arguments).lines().toList();
        assertThat(trials).hasSizeGreaterThan(subjects.length);
        return trials;
    }

    static boolean neverFailed(String trial) {
        return trial.endsWith(": 0 failed attempts");
    }

    /** Returns how many were tried. */
    static int shortagesInAPause(List<String> options, Kind kind) throws Exception {
        return Integer.parseInt(
                Fork.run(options, PauseOrdeal.class, kind.name()).strip());
    }
}
