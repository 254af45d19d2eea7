package io.github.fairsync.stress.faults;

import static io.github.fairsync.stress.faults.Ordeals.FIRST_COMPILER;
import static io.github.fairsync.stress.faults.Ordeals.INTERPRETER;
import static io.github.fairsync.stress.process.Jvm.OPENS_FOR_AGRONA;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Fork;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** No call does the work of a first use, which a shortage of stack or heap could spoil for good. */
class FirstUseTest {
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
    @EnumSource
    void noCallIsTheFirstToLinkALambda(FirstCalls.Made subject) throws Exception {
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
}
