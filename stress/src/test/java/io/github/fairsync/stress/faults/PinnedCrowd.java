package io.github.fairsync.stress.faults;

import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.FairSet;
import io.github.fairsync.collections.FairStack;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A program in which virtual threads share a structure, while every other one is pinned to its carrier. If a waiter
 * unmounted, the pinned ones would take every carrier and wait for it for ever.
 */
final class PinnedCrowd {
    static final String DONE = "all have finished";

    private static final int THREADS = 200;
    private static final int CALLS = 300;
    private static final ThreadFactory FACTORY = Crowd.virtualThreads();

    /** What the next {@link Initializer} of this thread runs. */
    static final ThreadLocal<Runnable> BODY = new ThreadLocal<>();

    private PinnedCrowd() {}

    public static void main(String[] arguments) throws Exception {
        List<Consumer<Runnable>> pins =
                List.of(PinnedCrowd::inMonitor, PinnedCrowd::inLoader, PinnedCrowd::inInitializer);
        for (Consumer<Runnable> pin : pins) {
            for (Map.Entry<String, Runnable> call : calls().entrySet()) {
                System.out.println(call.getKey());
                Runnable calls = () ->
                        IntStream.range(0, CALLS).forEach(i -> call.getValue().run());
                joinAll(start(calls, () -> pin.accept(calls)));
            }
        }
        allInMonitorsShareALock();
        waitersMakeWayForABlockedFunction();
        System.out.println(DONE);
    }

    private static Map<String, Runnable> calls() {
        Map<String, Runnable> calls = new LinkedHashMap<>();
        calls.put("queue", offerAndPoll(new FairQueue<>()));
        calls.put("queue on contention", offerAndPoll(new FairQueue<>(Fairness.onContention())));
        calls.put("wrapped queue", offerAndPoll(FairQueue.wrap(new ConcurrentLinkedQueue<>())));
        calls.put("stack", offerAndPoll(new FairStack<>()));
        FairReference<Integer> reference = new FairReference<>(0);
        calls.put("reference", () -> reference.set(reference.updateAndGet(count -> count + 1)));
        Set<Integer> set = new FairSet<>();
        calls.put("set", () -> set.remove(set.add(1) ? 1 : 2));
        Map<Integer, Integer> map = new FairMap<>();
        calls.put("map", () -> map.put(0, map.merge(0, 1, Integer::sum)));
        return calls;
    }

    private static Runnable offerAndPoll(Queue<Integer> queue) {
        return () -> Checks.that(queue.offer(1) && queue.poll() != null, "a poll after an offer finds an element");
    }

    /** The JDK's fair lock completes this too, since on Java 21 no waiter unmounts. */
    private static void allInMonitorsShareALock() throws InterruptedException {
        Lock lock = new FairLock();
        int[] count = {0};
        Runnable calls = () -> inMonitor(() -> {
            for (int i = 0; i < CALLS; i++) {
                lock.lock();
                try {
                    count[0]++;
                } finally {
                    lock.unlock();
                }
            }
        });
        joinAll(start(calls, calls));
        Checks.equal(THREADS * CALLS, count[0]);
    }

    /** The function needs a carrier to go on, and would never get one from waiters that kept theirs. */
    private static void waitersMakeWayForABlockedFunction() throws InterruptedException {
        FairReference<Integer> reference = new FairReference<>(-1);
        Stall stall = new Stall();
        Thread updater = FACTORY.newThread(() -> reference.updateAndGet(value -> {
            if (value < 0) {
                stall.here();
            }
            return value;
        }));
        updater.start();
        stall.awaitReached();
        reference.set(0);
        List<Thread> writers = start(() -> reference.set(1), () -> reference.set(2));
        for (Thread writer : writers) {
            Actor.awaitTrue("every writer waits", () -> writer.getState() == Thread.State.WAITING);
        }
        stall.resume();
        updater.join();
        joinAll(writers);
    }

    private static List<Thread> start(Runnable even, Runnable odd) {
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < THREADS; i++) {
            Thread thread = FACTORY.newThread(i % 2 == 0 ? even : odd);
            thread.setUncaughtExceptionHandler((failed, e) -> {
                e.printStackTrace();
                Runtime.getRuntime().halt(1);
            });
            thread.start();
            threads.add(thread);
        }
        return threads;
    }

    private static void joinAll(List<Thread> threads) throws InterruptedException {
        for (Thread thread : threads) {
            thread.join(20_000);
            Checks.that(!thread.isAlive(), "every thread finishes");
        }
    }

    private static void inMonitor(Runnable body) {
        synchronized (Thread.currentThread()) {
            body.run();
        }
    }

    private static void inLoader(Runnable body) {
        new ConcurrentHashMap<Integer, Integer>().computeIfAbsent(0, key -> {
            body.run();
            return key;
        });
    }

    /** A hidden class is a new class each time, and so has an initializer of its own. */
    private static void inInitializer(Runnable body) {
        BODY.set(body);
        try (InputStream in = PinnedCrowd.class.getResourceAsStream("PinnedCrowd$Initializer.class")) {
            MethodHandles.lookup().defineHiddenClass(in.readAllBytes(), true);
        } catch (IOException | IllegalAccessException e) {
            throw new AssertionError(e);
        }
    }

    static final class Initializer {
        static {
            BODY.get().run();
        }

        private Initializer() {}
    }
}
