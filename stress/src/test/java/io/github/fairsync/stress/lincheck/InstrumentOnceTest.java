package io.github.fairsync.stress.lincheck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Test;

/** A check that ran without instrumentation would switch no threads, and pass whatever the code did. */
class InstrumentOnceTest {
    @Test
    void aRaceIsFound() {
        assertThatThrownBy(() -> Scenarios.of(1, 20).check(Counter.class))
                .hasMessageContaining("Invalid execution results");
    }

    @Test
    void noOtherPackageUsesLincheck() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src", "test", "java"))) {
            for (Path source : files.filter(Files::isRegularFile).toList()) {
                if (Files.readString(source).contains("org.jetbrains.lincheck")) {
                    assertThat(source.getParent()).hasFileName("lincheck");
                }
            }
        }
    }

    public static final class Counter {
        private int count;

        @Operation
        public int increment() {
            return count++;
        }
    }
}
