package io.github.fairsync.stress.faults;

import static io.github.fairsync.stress.process.Jvm.OPENS_FOR_AGRONA;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Fork;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LeakTest {
    private static final List<String> OPTIONS = List.of(
            "-Xmx64m",
            "-Xmn2m",
            "-XX:+UseSerialGC",
            "-XX:MarkSweepDeadRatio=0",
            "-Dfairsync.thorough=" + Boolean.getBoolean("fairsync.thorough"),
            OPENS_FOR_AGRONA);

    @ParameterizedTest
    @EnumSource
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void nothingIsKept(Leaks.Kind kind) throws Exception {
        assertThat(Fork.run(OPTIONS, Leaks.class, kind.name())).contains(Subject.BLOCKING_QUEUE.name());
    }
}
