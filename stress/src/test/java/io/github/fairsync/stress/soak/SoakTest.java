package io.github.fairsync.stress.soak;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.stress.soak.QueueDrill.Item;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Plants each kind of fault, and expects the soak to name it. */
class SoakTest {
    private static final Duration LONG = Duration.ofSeconds(60);

    @Test
    void catchesALoss() {
        assertThat(faultIn(faultyOnce((queue, item) -> {}), LONG)).contains("lost an item");
    }

    @Test
    void catchesADuplicate() {
        Queue<Item> queue = faultyOnce((base, item) -> Collections.addAll(base, item, item));
        assertThat(faultIn(queue, LONG)).contains("duplicated an item");
    }

    @Test
    void catchesAReordering() {
        assertThat(faultIn(Collections.asLifoQueue(new ConcurrentLinkedDeque<>()), LONG))
                .contains("reordered");
    }

    @Test
    @SuppressWarnings("serial")
    void catchesALeak() {
        Queue<Item> queue = new ConcurrentLinkedQueue<>() {
            private final Queue<byte[]> kept = new ConcurrentLinkedQueue<>();

            @Override
            public boolean offer(Item item) {
                return kept.add(new byte[64]) && super.offer(item);
            }
        };
        assertThat(faultIn(queue, LONG)).contains("leaked");
    }

    @Test
    void catchesAStall() {
        CompletableFuture<Boolean> wakeUp = new CompletableFuture<>();
        try {
            Queue<Item> queue = faultyOnce((base, item) -> {
                wakeUp.join();
                base.add(item);
            });
            assertThat(faultIn(queue, Duration.ofMillis(300))).contains("stalled");
        } finally {
            wakeUp.complete(true);
        }
    }

    @Test
    @SuppressWarnings("serial")
    void catchesAMapThatDropsAnUpdate() {
        ConcurrentMap<Long, Long> map = new ConcurrentHashMap<>() {
            @Override
            public boolean replace(Long key, Long expected, Long value) {
                return true;
            }
        };
        assertThat(faultIn(new MapDrill(map), LONG)).contains("lost increments");
    }

    @Test
    @SuppressWarnings("serial")
    void catchesAPoolThatRunsATaskTwice() {
        Supplier<ExecutorService> pools =
                () -> new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>()) {
                    @Override
                    protected void afterExecute(Runnable task, Throwable failure) {
                        task.run();
                    }
                };
        assertThat(faultIn(new PoolDrill(pools), LONG)).contains("duplicated a task");
    }

    /** Returns a queue whose hundredth offer does {@code fault} instead. */
    @SuppressWarnings("serial")
    private static Queue<Item> faultyOnce(BiConsumer<Queue<Item>, Item> fault) {
        AtomicInteger offers = new AtomicInteger();
        return new ConcurrentLinkedQueue<>() {
            @Override
            public boolean offer(Item item) {
                if (offers.incrementAndGet() != 100) {
                    return super.offer(item);
                }
                fault.accept(this, item);
                return true;
            }
        };
    }

    private static String faultIn(Queue<Item> queue, Duration patience) {
        return faultIn(new QueueDrill(queue), patience);
    }

    /** Returns the last line of the report, which must have failed with the seed and a thread dump. */
    private static String faultIn(Drill drill, Duration patience) {
        StringWriter report = new StringWriter();
        Soak soak = new Soak(Map.of("planted", drill), 42, patience, new PrintWriter(report));
        try {
            assertThat(soak.run(LONG)).as("passed").isFalse();
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
        assertThat(report.toString()).contains("Thread dump:", "RUNNABLE");
        String last =
                report.toString().lines().reduce((first, second) -> second).orElseThrow();
        assertThat(last).startsWith("FAULT in planted").contains("--seed 42");
        return last;
    }
}
