package io.github.fairsync.stress.faults;

import static io.github.fairsync.stress.process.Jvm.OPENS_FOR_AGRONA;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Fork;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

@EnabledForJreRange(min = JRE.JAVA_21)
class VirtualThreadsTest {
    /** Two carriers, and no spare one to make up for a pinned thread. */
    private static final List<String> OPTIONS = List.of(
            "-Djdk.virtualThreadScheduler.parallelism=2",
            "-Djdk.virtualThreadScheduler.maxPoolSize=2",
            "-XX:+UseParallelGC",
            "-Xms1g",
            "-Xmx1g",
            OPENS_FOR_AGRONA);

    @Test
    void twoThousandContendBesideAHeartbeat() throws Exception {
        // At the other queues a waiter keeps its carrier, since only a test can stall a thread inside them.
        crowd(2_000, 5, EnumSet.range(Subject.RING, Subject.WORK_QUEUE).toArray(Subject[]::new));
    }

    @Test
    void aHundredThousandWaitAtOnce() throws Exception {
        crowd(100_000, 1, Subject.RING, Subject.LOCK, Subject.SEMAPHORE, Subject.BLOCKING_QUEUE);
    }

    @Test
    void pinnedThreadsFreezeNoStructureWhoseJdkClassNeverBlocks() throws Exception {
        assertThat(Fork.run(OPTIONS, PinnedCrowd.class)).contains(PinnedCrowd.DONE);
    }

    private static void crowd(int threads, int passes, Subject... subjects) throws Exception {
        String[] arguments = Stream.concat(Stream.of(threads, passes), Stream.of(subjects))
                .map(Object::toString)
                .toArray(String[]::new);
        String output = Fork.run(OPTIONS, Crowd.class, arguments);
        assertThat(subjects).allSatisfy(subject -> assertThat(output).contains(subject + ": " + threads + " threads"));
    }
}
