package io.github.fairsync.stress.faults;

import static io.github.fairsync.stress.process.Jvm.OPENS_FOR_AGRONA;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.stress.faults.Ordeal.Kind;
import io.github.fairsync.testing.Fork;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A call that runs out of stack or heap at any point changes nothing, and other threads go on. */
class ErrorsTest {
    private static final String INTERPRETER = "-Xint";
    private static final String FIRST_COMPILER = "-XX:TieredStopAtLevel=1";
    private static final String BOTH_COMPILERS = "-XX:+TieredCompilation";

    /** Finishes each compilation before the code runs on, so that hot code is sure to be compiled. */
    private static final String BATCH = "-Xbatch";

    private static final List<String> SMALL_HEAP =
            List.of("-Xmx6m", "-XX:+UseSerialGC", "-XX:-UseTLAB", "-XX:MarkSweepDeadRatio=0", FIRST_COMPILER);

    @ParameterizedTest
    @CsvSource({"COLD_STACK," + INTERPRETER, "HOT_STACK," + FIRST_COMPILER, "HOT_STACK," + BOTH_COMPILERS})
    void aStackOverflowAtAnyDepthChangesNothing(Kind kind, String mode) throws Exception {
        assertThat(ordeal(List.of(mode, BATCH), kind, Subject.values())).noneMatch(ErrorsTest::neverFailed);
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void aStackOverflowOnAVirtualThreadChangesNothing() throws Exception {
        assertThat(ordeal(List.of("-Xss256k"), Kind.VIRTUAL_STACK, Subject.values()))
                .noneMatch(ErrorsTest::neverFailed);
    }

    /** The compilers check whole pages, so the figures hold where a page is 4 KB. */
    @ParameterizedTest
    @ValueSource(strings = {INTERPRETER, FIRST_COMPILER, BOTH_COMPILERS})
    @EnabledOnOs(architectures = {"amd64", "x86_64"})
    void theCheckForHeadroomSurvivesCompilation(String mode) throws Exception {
        List<String> options =
                List.of(mode, BATCH, "-XX:CompileCommand=quiet", "-XX:CompileCommand=exclude,*Probe::dive");
        List<Integer> bytes = Fork.run(options, HeadroomProbe.class)
                .lines()
                .map(Integer::valueOf)
                .toList();
        int toRelease = bytes.get(0);
        int toBegin = bytes.get(1);
        assertThat(toRelease).isGreaterThan(3_500);
        assertThat(toBegin - toRelease).isGreaterThan(3_500);
    }

    /** Each subject has its own JVM, so that the first use of each class meets a full heap. */
    @ParameterizedTest
    @EnumSource
    void aFullHeapAtAnyAllocationChangesNothing(Subject subject) throws Exception {
        assertThat(ordeal(SMALL_HEAP, Kind.HEAP, subject)).anyMatch(trial -> !neverFailed(trial));
    }

    @ParameterizedTest
    @EnumSource(names = {"COLD_STACK", "HEAP"})
    void aShortageInAPauseReachesNobodyAndStrandsNobody(Kind kind) throws Exception {
        List<String> options = kind == Kind.HEAP ? SMALL_HEAP : List.of(INTERPRETER);
        String shortagesTried = Fork.run(options, PauseOrdeal.class, kind.name());
        assertThat(Integer.parseInt(shortagesTried.strip())).isGreaterThan(1);
    }

    /** A class whose initializer meets a shortage is lost for good. The log marks those that have no initializer. */
    @Test
    void noPauseIsTheFirstToInitializeAClass() throws Exception {
        List<String> log = Fork.run(List.of("-Xlog:class+init", INTERPRETER), FirstPause.class)
                .lines()
                .toList();
        int made = log.indexOf(FirstCalls.MADE);
        Predicate<String> runsInitializer = line -> line.contains("Initializing '") && !line.contains("(no method)");

        assertThat(log.subList(0, made)).anyMatch(runsInitializer);
        assertThat(log.subList(made, log.indexOf(FirstPause.PAUSED))).noneMatch(runsInitializer);
    }

    /** A lambda whose linking overflows the stack can stay broken for good. The program's own do not count. */
    @ParameterizedTest
    @EnumSource(
            names = {
                "SEMAPHORE",
                "BLOCKING_QUEUE",
                "WORK_QUEUE",
                "QUEUE_ON_CONTENTION",
                "WRAPPED_QUEUE",
                "STACK",
                "JCTOOLS_QUEUE",
                "AGRONA_QUEUE"
            })
    void noCallIsTheFirstToLinkALambda(Subject subject) throws Exception {
        assertThat(loadedOnceMade(FirstCalls.class, subject.name()))
                .filteredOn(line -> line.contains("$$Lambda") && !line.contains("FirstCalls"))
                .isEmpty();
    }

    @Test
    void noRejectionIsTheFirstToLinkALambdaOrAConcatenation() throws Exception {
        assertThat(loadedOnceMade(FirstRejections.class)).noneMatch(line -> line.contains("Lambda"));
    }

    private static List<String> loadedOnceMade(Class<?> program, String... arguments) throws Exception {
        List<String> options = List.of("-Xlog:class+load", FIRST_COMPILER, OPENS_FOR_AGRONA);
        List<String> log = Fork.run(options, program, arguments).lines().toList();
        return log.subList(log.indexOf(FirstCalls.MADE), log.size());
    }

    /** Returns a line for each trial. */
    private static List<String> ordeal(List<String> options, Kind kind, Subject... subjects) throws Exception {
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

    private static boolean neverFailed(String trial) {
        return trial.endsWith(": 0 failed attempts");
    }
}
