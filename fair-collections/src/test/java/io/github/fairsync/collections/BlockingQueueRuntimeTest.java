package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Fork;
import io.github.fairsync.testing.Stall;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** How the blocking queue gets on with the heap, parking, pools and Flight Recorder, beside the JDK's queue. */
class BlockingQueueRuntimeTest {
    static List<Named<IntFunction<BlockingQueue<Object>>>> queues() {
        return List.of(Named.of("JDK", LinkedBlockingQueue::new), Named.of("ours", FairBlockingQueue::new));
    }

    @ParameterizedTest
    @MethodSource("queues")
    void clearDoesNotChaseAProducer(IntFunction<BlockingQueue<Object>> queues) {
        BlockingQueue<Object> queue = queues.apply(300_000);
        queue.addAll(Collections.nCopies(300_000, "old"));
        Actor<Void> producer = Actor.run(() -> {
            for (int i = 0; i < 1_000; i++) {
                queue.put("new");
            }
        });
        Actor.awaitTrue("the producer waits", () -> producer.thread().getState() == Thread.State.WAITING);
        queue.clear();
        producer.join();
        assertThat(queue).hasSize(1_000).containsOnly("new");
    }

    @Test
    void clearEmptiesAQueueThatHasFilledTheHeap() throws Exception {
        assertThat(Fork.run(List.of("-Xmx8m", "-XX:+UseSerialGC"), FillsTheHeap.class))
                .contains("left: 0");
    }

    static final class FillsTheHeap {
        private FillsTheHeap() {}

        public static void main(String[] arguments) {
            BlockingQueue<Object> queue = new FairBlockingQueue<>();
            try {
                while (queue.offer(queue)) {
                    // Only the error ends this.
                }
            } catch (OutOfMemoryError e) {
                queue.clear();
            }
            System.out.println("left: " + queue.size());
        }
    }

    /** A stray unpark is allowed now and then, so it is enough that some park lasts. */
    @ParameterizedTest
    @MethodSource("queues")
    void aParkAfterATakeThatWaitedSleeps(IntFunction<BlockingQueue<Object>> queues) {
        BlockingQueue<Object> queue = queues.apply(1);
        long nanos = TimeUnit.MILLISECONDS.toNanos(10);
        long longest = 0;
        for (int round = 0; round < 10 && longest < nanos; round++) {
            Actor<Long> taker = Actor.call(() -> {
                queue.take();
                long start = System.nanoTime();
                LockSupport.parkNanos(nanos);
                return System.nanoTime() - start;
            });
            Actor.awaitTrue("the taker waits", () -> taker.thread().getState() == Thread.State.WAITING);
            queue.add("element");
            longest = taker.join();
        }
        assertThat(longest).isGreaterThanOrEqualTo(nanos);
    }

    @ParameterizedTest
    @MethodSource("queues")
    void aTakeInAStoppedPoolIsInterrupted(IntFunction<BlockingQueue<Object>> queues) {
        assumeTrue(Runtime.version().feature() >= 25, "before that, the JDK's queue parks for good");
        BlockingQueue<Object> queue = queues.apply(1);
        ForkJoinPool pool = new ForkJoinPool(1);
        Stall stall = new Stall();
        CompletableFuture<Object> outcome = new CompletableFuture<>();
        pool.execute(() -> {
            stall.here();
            var unused = Thread.interrupted();
            try {
                outcome.complete(queue.take());
            } catch (InterruptedException e) {
                outcome.complete(e);
            }
        });
        stall.awaitReached();
        pool.shutdownNow();
        stall.resume();
        assertThat(outcome).succeedsWithin(1, TimeUnit.MINUTES).isInstanceOf(InterruptedException.class);
    }

    @Test
    void flightRecorderReportsAWaitForRoomButNotForAnElement(@TempDir Path folder) throws Exception {
        String event = "io.github.fairsync.Wait";
        Path file = folder.resolve("waits.jfr");
        BlockingQueue<Object> queue = new FairBlockingQueue<>(1);
        try (Recording recording = new Recording()) {
            recording.enable(event).withThreshold(Duration.ZERO);
            recording.start();
            assertThat(queue.poll(20, TimeUnit.MILLISECONDS)).isNull();
            queue.add("first");
            assertThat(queue.offer("second", 20, TimeUnit.MILLISECONDS)).isFalse();
            recording.stop();
            recording.dump(file);
        }
        assertThat(RecordingFile.readAllEvents(file))
                .filteredOn(wait -> wait.getEventType().getName().equals(event))
                .singleElement()
                .matches(wait -> wait.getClass("blockerClass").getName().endsWith("$Producers"));
    }
}
