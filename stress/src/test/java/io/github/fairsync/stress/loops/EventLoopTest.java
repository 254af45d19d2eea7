package io.github.fairsync.stress.loops;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Fork;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** BlockHound rewrites the JDK, so it gets a JVM of its own. */
class EventLoopTest {
    @Test
    @Timeout(120)
    void helpingNeverBlocksAnEventLoopAndStrictIsCaughtDoingSo() throws Exception {
        List<String> options = List.of(
                "-XX:+AllowRedefinitionToAddDeleteMethods",
                "-XX:+EnableDynamicAgentLoading",
                "-Djdk.attach.allowAttachSelf=true",
                "-XX:TieredStopAtLevel=1",
                "-Xmx256m");
        assertThat(Fork.run(options, BusyLoops.class).lines())
                .contains("helping queue: []", "helping permits: []")
                .anyMatch(line -> line.startsWith("strict queue: ") && line.contains("park"));
    }
}
