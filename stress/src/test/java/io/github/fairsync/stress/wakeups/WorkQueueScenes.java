package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Stage.HASTY;
import static io.github.fairsync.stress.wakeups.Stage.PATIENT;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.FairWorkQueue;
import io.github.fairsync.collections.KeyedSemaphore;
import io.github.fairsync.collections.internal.lanes.Job;
import io.github.fairsync.collections.internal.lanes.Outcome;
import io.github.fairsync.collections.internal.lanes.Rules;
import io.github.fairsync.collections.internal.lanes.TaskLanes;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.ArrayList;
import java.util.List;

/** Scenarios for the queue with lanes. An element's key is its tens. */
final class WorkQueueScenes {
    private WorkQueueScenes() {}

    static FairWorkQueue.Builder<Integer> builder() {
        return FairWorkQueue.<Integer>builder().key(element -> element / 10);
    }

    /** Only one consumer is called at a time, so that one must call the next. */
    static void callIsPassedOn(Stage stage) {
        FairWorkQueue<Integer> queue = builder().build();
        List<Integer> taken = new ArrayList<>();
        stage.thread(() -> taken.add(queue.take()));
        stage.thread(() -> taken.add(queue.poll(PATIENT, NANOSECONDS)));
        stage.thread(() -> queue.addAll(List.of(1, 11)));
        stage.atEnd(() -> assertThat(taken).containsExactlyInAnyOrder(1, 11));
    }

    /** The consumer that is called may be one that is giving up. */
    static void calledConsumerGivesUp(Stage stage, boolean byInterrupt) {
        FairWorkQueue<Integer> queue = builder().build();
        stage.thread(() -> assertThat(queue.take()).isEqualTo(1));
        Thread quitter = stage.thread(() -> {
            try {
                Integer element = queue.poll(byInterrupt ? PATIENT : HASTY, NANOSECONDS);
                if (element != null) {
                    queue.add(element);
                }
            } catch (InterruptedException e) {
                assertThat(byInterrupt).isTrue();
            }
        });
        stage.thread(() -> {
            queue.add(1);
            if (byInterrupt) {
                quitter.interrupt();
            }
        });
        stage.atEnd(() -> assertThat(queue).isEmpty());
    }

    /** One producer may wait for its lane's room behind another that has it, waits for the whole, and gives up. */
    static void producerGivesUp(Stage stage) {
        FairWorkQueue<Integer> queue = builder().capacity(1).capacityPerKey(1).build();
        queue.add(1);
        List<Integer> added = new ArrayList<>(List.of(1, 12));
        List<Integer> taken = new ArrayList<>();
        stage.thread(() -> {
            if (queue.offer(11, HASTY, NANOSECONDS)) {
                added.add(11);
            }
        });
        stage.thread(() -> queue.put(12));
        stage.thread(() -> {
            taken.add(queue.take());
            queue.setCapacity(2);
            taken.add(queue.take());
        });
        stage.atEnd(() -> {
            queue.drainTo(taken);
            assertThat(taken).containsExactlyInAnyOrderElementsOf(added);
            assertThat(queue.remainingCapacity()).as("the room").isEqualTo(2);
        });
    }

    /** Consumers must neither let a producer overtake nor leave one asleep. */
    static void consumerGoesOutOfTurn(Stage stage) {
        FairWorkQueue<Integer> queue = builder().build();
        queue.addAll(List.of(8, 9));
        List<Integer> order = new ArrayList<>();
        for (List<Integer> elements : List.of(List.of(1, 2, 3), List.of(4))) {
            stage.thread(() -> {
                for (Integer element : elements) {
                    stage.compete(() -> queue.offer(element) ? element : null);
                }
            });
        }
        stage.thread(() -> assertThat(List.of(queue.take(), queue.take())).containsExactly(8, 9));
        stage.atEnd(() -> assertThat(queue.drainTo(order)).isEqualTo(4));
        stage.expectBound(0, order::indexOf);
    }

    /** A pool that shuts down goes by the size, so that must count an insertion that another thread carried out. */
    static void insertionIsCounted(Stage stage) {
        FairWorkQueue<Integer> queue = builder().build();
        int[] returned = {0};
        for (int i = 0; i < 3; i++) {
            stage.thread(() -> {
                queue.add(1);
                int least = ++returned[0];
                assertThat(queue.size()).as("the size").isGreaterThanOrEqualTo(least);
            });
        }
    }

    /** A key that may have one task running. The worker that ends must wake the one that waits. */
    static void slotIsFreed(Stage stage) {
        Rules rules = new Rules();
        rules.slotsPerKey = 1;
        TaskLanes lanes = new TaskLanes(rules, 2, true);
        int[] inside = {0};
        for (int i = 0; i < 2; i++) {
            stage.thread(() -> {
                Job job = lanes.next(null, Waiter.FOREVER);
                assertThat(++inside[0]).as("workers on one key").isOne();
                stage.linger();
                inside[0]--;
                lanes.finish(job, true);
            });
        }
        stage.thread(() -> {
            for (int i = 0; i < 2; i++) {
                Job job = new Job(i, rules.describe("key"), lanes.all) {};
                assertThat(lanes.insert(job.key, job)).isEqualTo(Outcome.ADDED);
            }
        });
    }

    /** A request that gives up races with the close that would grant it, and another must get the permit. */
    static void keyedRequestGivesUp(Stage stage) {
        KeyedSemaphore<Integer> semaphore = new KeyedSemaphore<>(1);
        KeyedSemaphore.Permit first = semaphore.tryAcquire(0);
        int[] inside = {0};
        for (long patience : new long[] {HASTY, Waiter.FOREVER}) {
            stage.thread(() -> {
                try (KeyedSemaphore.Permit permit = semaphore.tryAcquire((int) patience, patience, NANOSECONDS)) {
                    if (permit != null) {
                        assertThat(++inside[0]).as("holders").isOne();
                        stage.linger();
                        inside[0]--;
                    }
                }
            });
        }
        stage.thread(first::close);
        stage.atEnd(() -> assertThat(semaphore.availablePermits()).isOne());
    }
}
