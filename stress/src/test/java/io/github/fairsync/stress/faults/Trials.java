package io.github.fairsync.stress.faults;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.fairsync.collections.FairStack;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.testing.Actor.Script;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.Lock;
import java.util.function.Function;
import java.util.function.Supplier;

/** The calls of one subject that are put on {@link Trial}: alone, with waiters to wake, and having to wait. */
final class Trials {
    private static final long SHORT_WAIT_NANOS = 200_000;

    private final Subject subject;
    private final Map<String, Plan> plans = new LinkedHashMap<>();

    /** Fills in a trial on a new instance of the subject. */
    interface Plan {
        void setUp(Trial trial) throws Exception;
    }

    private Trials(Subject subject) {
        this.subject = subject;
    }

    static Map<String, Plan> of(Subject subject) {
        Trials trials = new Trials(subject);
        Object sample = subject.create();
        if (sample instanceof Queue) {
            trials.addQueueCalls();
        } else {
            trials.addPasses();
        }
        if (sample instanceof BlockingQueue) {
            trials.addBlockingCalls();
        } else if (sample instanceof Lock) {
            trials.addConditionCalls();
        } else if (sample instanceof FairSemaphore) {
            trials.addFutureCalls();
        } else if (subject == Subject.ANNOUNCING_QUEUE) {
            trials.addHelpingCalls();
        } else if (subject == Subject.READERS_BEHIND_A_WRITER) {
            trials.addOverlappingRead();
        }
        return trials.plans;
    }

    private void addPasses() {
        plans.put("pass alone", trial -> {
            Door door = door(trial, subject.create());
            trial.call = door::pass;
        });
        plans.put("pass after a wait", trial -> {
            Door door = shutDoor(trial);
            trial.call = door::pass;
        });
        plans.put("time out behind a waiter", trial -> {
            Door door = shutDoor(trial);
            trial.park(door::pass);
            trial.call = () -> Checks.that(!door.tryEnter(SHORT_WAIT_NANOS), "a shut door stays shut");
            trial.rescue = () -> {};
            trial.afterCall = door::open;
        });
        plans.put("exit with waiters", trial -> {
            Door door = door(trial, subject.create());
            trial.prepare = () -> {
                door.shut();
                Script waiter =
                        subject == Subject.READERS_BEHIND_A_WRITER ? () -> readOnceHeapAllows(door) : door::pass;
                trial.park(waiter);
                trial.park(waiter);
            };
            trial.call = door::open;
        });
    }

    /** A reader that has waited needs heap to count its hold, and may wake while there is none. */
    private static void readOnceHeapAllows(Door door) throws InterruptedException {
        while (true) {
            try {
                door.enter();
                break;
            } catch (OutOfMemoryError e) {
                // It has taken nothing, or the door will not be free at the end.
            }
        }
        door.exit();
    }

    private void addOverlappingRead() {
        plans.put("pass beside a reader", trial -> {
            Door door = door(trial, subject.create());
            door.enter();
            trial.call = door::pass;
            trial.afterCall = door::exit;
        });
    }

    private static Door door(Trial trial, Object instance) {
        Door door = Door.of(instance);
        trial.check = door::checkFree;
        return door;
    }

    private Door shutDoor(Trial trial) throws InterruptedException {
        Door door = door(trial, subject.create());
        door.shut();
        trial.rescue = door::open;
        return door;
    }

    private void addConditionCalls() {
        plans.put("await a signal", trial -> {
            Flag flag = flag(trial);
            trial.call = flag::await;
            trial.rescue = flag::raise;
        });
        plans.put("await until the time is up", trial -> {
            Flag flag = flag(trial);
            trial.call = () -> flag.await(SHORT_WAIT_NANOS);
        });
        plans.put("signal waiters", trial -> {
            Flag flag = flag(trial);
            trial.park(flag::await);
            trial.park(flag::await);
            trial.call = flag::raise;
        });
    }

    private Flag flag(Trial trial) {
        Lock lock = (Lock) subject.create();
        door(trial, lock);
        return new Flag(lock);
    }

    private void addFutureCalls() {
        plans.put("release to futures", trial -> {
            FairSemaphore permits = new FairSemaphore(0);
            CompletableFuture<Void> first = permits.acquireAsync();
            CompletableFuture<Void> callback = permits.acquireAsync().thenRun(() -> {});
            trial.call = () -> permits.release(2);
            trial.check = () -> {
                CompletableFuture.allOf(first, callback).get(1, MINUTES);
                checkLeft(permits, 0);
            };
        });
        plans.put("release to a future whose callback releases", trial -> {
            FairSemaphore permits = new FairSemaphore(0);
            CompletableFuture<Void> callback = permits.acquireAsync().thenRun(permits::release);
            trial.call = permits::release;
            trial.check = () -> {
                callback.get(1, MINUTES);
                checkLeft(permits, 1);
            };
        });
        plans.put("end a step that has a permit", trial -> {
            FairSemaphore permits = new FairSemaphore(1);
            CompletableFuture<String> step = new CompletableFuture<>();
            CompletableFuture<String> result = permits.withPermit(() -> step);
            trial.call = () -> {
                Headroom.requireToRelease(); // or the JDK's future would lose the callback
                step.complete("done");
            };
            trial.check = () -> {
                Checks.equal("done", result.get(1, MINUTES));
                checkLeft(permits, 1);
            };
        });
        plans.put("ask for a future", trial -> {
            FairSemaphore permits = new FairSemaphore(0, Fairness.helping());
            trial.call = () -> trial.result = permits.acquireAsync();
            trial.check = () -> {
                permits.release(2);
                Checks.that(((CompletableFuture<?>) trial.result).isDone(), "it is granted");
                checkLeft(permits, 1);
            };
        });
        plans.put("cancel a future with others behind it", trial -> {
            FairSemaphore permits = new FairSemaphore(2);
            CompletableFuture<Void> large = permits.acquireAsync(3);
            CompletableFuture<Void> small = permits.acquireAsync();
            trial.park(permits::acquire);
            trial.call = () -> large.cancel(false);
            trial.check = () -> {
                small.get(1, MINUTES);
                Checks.that(large.isCancelled(), "it makes way");
                checkLeft(permits, 0);
            };
        });
    }

    private static void checkLeft(FairSemaphore permits, int expected) {
        Checks.equal(expected, permits.availablePermits());
        Checks.equal(0, permits.getQueueLength());
    }

    private void addHelpingCalls() {
        plans.put("make the first announcement", trial -> {
            Queue<Integer> queue = queueOf();
            trial.call = () -> queue.offer(1);
            trial.check = () -> {
                queue.offer(2);
                checkHolds(queue, List.of(1, 2));
                Announcing.checkNoGaps(queue, "atTail");
            };
        });
        plans.put("help a stalled poll", trial -> {
            Queue<Integer> queue = Announcing.queue(1);
            Collections.addAll(queue, 1, 2, 3);
            Announcing.stallAPoll(queue);
            trial.call = () -> trial.result = queue.poll();
            trial.check = () -> {
                // On a full heap a removal goes on outside the bound.
                Checks.that(List.of(1, 2).contains(trial.result), "it takes one of the first two");
                Checks.equal(3, queue.poll());
                Announcing.checkNoGaps(queue, "atHead");
            };
        });
    }

    private void addQueueCalls() {
        List<Integer> more = List.of(4);
        addQueueCall("offer", queue -> queue.offer(4));
        addQueueCall("poll", Queue::poll);
        addQueueCall("peek", Queue::peek);
        addQueueCall("addAll", queue -> queue.addAll(more));
        addQueueCall("clear", queue -> {
            queue.clear();
            return null;
        });
        if (subject.removesFromTheMiddle()) {
            addQueueCall("remove", queue -> queue.remove(2));
            addQueueCall("contains", queue -> queue.contains(3));
            addQueueCall("Iterator.remove", queue -> {
                Iterator<Integer> iterator = queue.iterator();
                Integer first = iterator.next();
                iterator.remove();
                return first;
            });
        }
    }

    private void addQueueCall(String name, Function<Queue<Integer>, Object> call) {
        plans.put(name, trial -> queueCall(trial, call));
        boolean blocks = subject == Subject.BLOCKING_QUEUE || subject == Subject.WORK_QUEUE;
        if (!blocks && subject != Subject.ANNOUNCING_QUEUE && (name.equals("offer") || name.equals("poll"))) {
            plans.put(name + " after a wait", trial -> {
                Door door = Door.of(queueCall(trial, call));
                door.shut();
                trial.rescue = door::open;
            });
        }
    }

    /** Compares the result and the contents with those of the JDK's deque after one call. */
    private Queue<Integer> queueCall(Trial trial, Function<Queue<Integer>, Object> call) {
        Queue<Integer> queue = queueOf(1, 2, 3);
        Queue<Integer> model =
                queue instanceof FairStack ? Collections.asLifoQueue(new ArrayDeque<>()) : new ArrayDeque<>();
        Collections.addAll(model, 1, 2, 3);
        Object expected = call.apply(model);
        trial.call = () -> trial.result = call.apply(queue);
        trial.check = () -> {
            Checks.equal(expected, trial.result);
            checkHolds(queue, new ArrayList<>(model));
        };
        return queue;
    }

    private void addBlockingCalls() {
        addDrain("drainTo a list that it fills in one step", () -> new ArrayList<>(0));
        addDrain("drainTo any other target", () -> Collections.synchronizedList(new ArrayList<>(0)));
        plans.put("take after a wait", trial -> {
            BlockingQueue<Integer> queue = blockingQueueOf();
            trial.call = () -> trial.result = queue.take();
            trial.rescue = () -> queue.put(1);
            trial.check = () -> {
                Checks.equal(1, trial.result);
                checkHolds(queue, List.of());
            };
        });
        plans.put("put after a wait", trial -> {
            BlockingQueue<Integer> queue = blockingQueueOf(1, 2, 3, 4);
            trial.call = () -> queue.put(5);
            trial.rescue = queue::take;
            trial.check = () -> checkHolds(queue, List.of(2, 3, 4, 5));
        });
        plans.put("poll until the time is up", trial -> {
            BlockingQueue<Integer> queue = blockingQueueOf();
            trial.call = () -> queue.poll(SHORT_WAIT_NANOS, NANOSECONDS);
            trial.check = () -> checkHolds(queue, List.of());
        });
        plans.put("offer to a waiting taker", trial -> {
            BlockingQueue<Integer> queue = blockingQueueOf();
            trial.park(() -> Checks.equal(1, queue.take()));
            trial.call = () -> queue.add(1);
            trial.check = () -> checkHolds(queue, List.of());
        });
        plans.put("remove with a waiting putter", trial -> {
            BlockingQueue<Integer> queue = blockingQueueOf(1, 2, 2, 4);
            trial.park(() -> queue.put(5));
            trial.call = () -> queue.remove(2);
            trial.check = () -> checkHolds(queue, List.of(1, 2, 4, 5));
        });
    }

    private void addDrain(String name, Supplier<List<Integer>> targets) {
        plans.put(name, trial -> {
            BlockingQueue<Integer> queue = blockingQueueOf(1, 2, 3);
            List<Integer> target = targets.get();
            trial.call = () -> queue.drainTo(target);
            trial.check = () -> {
                Checks.equal(List.of(1, 2, 3), target);
                Checks.equal(Subject.CAPACITY, queue.remainingCapacity());
                checkHolds(queue, List.of());
            };
        });
    }

    @SuppressWarnings("unchecked")
    private Queue<Integer> queueOf(Integer... elements) {
        Queue<Integer> queue = (Queue<Integer>) subject.create();
        Collections.addAll(queue, elements);
        return queue;
    }

    private BlockingQueue<Integer> blockingQueueOf(Integer... elements) {
        return (BlockingQueue<Integer>) queueOf(elements);
    }

    private static void checkHolds(Queue<Integer> queue, List<Integer> expected) throws InterruptedException {
        Checks.equal(expected.size(), queue.size());
        List<Integer> found = new ArrayList<>();
        for (Integer element = queue.poll(); element != null; element = queue.poll()) {
            found.add(element);
        }
        Checks.equal(expected, found);
        Door.of(queue).checkFree();
    }
}
