package io.github.fairsync.collections;

import static io.github.fairsync.collections.StalledMember.CALLS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.fairsync.collections.adapters.AgronaQueues;
import io.github.fairsync.collections.adapters.JcToolsQueues;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairReadWriteLock;
import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the classes to the table in the Javadoc of {@link Fairness}, by counting a rival's calls past a stalled one. */
class FairnessTableTest {
    private static final int K = 3;
    private static final int REFUSED = -1;

    /** Under this policy no call can be stalled in a way that holds up a rival. */
    private static final int NEVER_WAITS = CALLS;

    private static final List<Fairness> POLICIES =
            List.of(Fairness.strict(), Fairness.bypass(K), Fairness.onContention(), Fairness.helping());

    private final Stall stall = new Stall();
    private final AtomicBoolean stalled = new AtomicBoolean();

    private interface Probe {
        int callsPast(FairnessTableTest test, Fairness policy) throws Exception;
    }

    static Stream<Arguments> table() {
        return Stream.of(
                        row("Ring", (test, policy) -> test.ring(Ring.create(policy)), 1, K, 1, REFUSED),
                        row("FairQueue", (test, policy) -> test.queue(new FairQueue<>(policy)), 1, K, 1, NEVER_WAITS),
                        row("FairStack", (test, policy) -> test.queue(new FairStack<>(policy)), 1, K, 1, REFUSED),
                        row("FairReference", FairnessTableTest::reference, 1, K, 1, REFUSED),
                        row("FairSet", FairnessTableTest::set, 1, K, 1, REFUSED),
                        row("FairQueue.wrap", FairnessTableTest::wrappedQueue, 1, K, REFUSED, REFUSED),
                        row("FairMap.wrap", FairnessTableTest::wrappedMap, 1, K, REFUSED, REFUSED),
                        row("JCTools", FairnessTableTest::jcTools, 1, K, REFUSED, REFUSED),
                        row("Agrona", FairnessTableTest::agrona, 1, K, REFUSED, REFUSED),
                        row("FairLock", (test, policy) -> test.lock(new FairLock(policy)), 1, K, 1, REFUSED),
                        row("FairReadWriteLock", FairnessTableTest::writeLock, 1, K, 1, REFUSED),
                        row("FairMap", FairnessTableTest::map, 0, 0, 0, REFUSED),
                        row("FairBlockingQueue", FairnessTableTest::blockingQueue, 0, 0, 0, REFUSED),
                        row("FairWorkQueue", FairnessTableTest::workQueue, 0, 0, 0, REFUSED),
                        row("FairSemaphore", FairnessTableTest::semaphore, 0, 0, 0, 0))
                .flatMap(cells -> cells);
    }

    private static Stream<Arguments> row(String name, Probe probe, int... cells) {
        return IntStream.range(0, cells.length)
                .mapToObj(column -> Arguments.of(name, POLICIES.get(column), probe, cells[column]));
    }

    @ParameterizedTest(name = "{0} under {1}")
    @MethodSource("table")
    void aClassDoesWhatTheTableSays(String name, Fairness policy, Probe probe, int expected) throws Exception {
        if (expected == REFUSED) {
            assertThatIllegalArgumentException().isThrownBy(() -> probe.callsPast(this, policy));
        } else if (name.endsWith("Lock")) {
            assertThat(probe.callsPast(this, policy)).isBetween(1, expected); // the waiter may cut a turn short
        } else {
            assertThat(probe.callsPast(this, policy)).isEqualTo(expected);
        }
    }

    private int ring(Ring ring) {
        return past(() -> ring.run(this::stallOnce), () -> ring.run(() -> {}));
    }

    private int queue(RingedQueue<Integer> queue) {
        return past(() -> queue.enqueue.ring().run(this::stallOnce), () -> queue.offer(0));
    }

    private int wrappedQueue(Fairness policy) {
        return queue(FairQueue.wrap(new ConcurrentLinkedQueue<>(), policy));
    }

    private int jcTools(Fairness policy) {
        return queue(JcToolsQueues.manyToMany(2 * CALLS, policy));
    }

    private int agrona(Fairness policy) {
        return queue(AgronaQueues.manyToMany(2 * CALLS, policy));
    }

    private int reference(Fairness policy) {
        FairReference<Integer> reference = new FairReference<>(0, policy);
        return past(() -> reference.updateAndGet(value -> stallOnce()), () -> reference.set(1));
    }

    private int set(Fairness policy) {
        AtomicBoolean filled = new AtomicBoolean();
        Set<Integer> set = new FairSet<>((left, right) -> (filled.get() ? stallOnce() : 0) + left - right, policy);
        set.add(0);
        filled.set(true);
        return past(() -> set.remove(1), () -> set.add(2));
    }

    @SuppressWarnings("serial")
    private int wrappedMap(Fairness policy) {
        Map<Integer, Integer> map = FairMap.wrap(
                new ConcurrentHashMap<>() {
                    @Override
                    public Integer put(Integer key, Integer value) {
                        return super.put(key, stallOnce());
                    }
                },
                policy);
        return past(() -> map.put(0, 0), () -> map.put(1, 1));
    }

    private int map(Fairness policy) {
        Map<Integer, Integer> map = new FairMap<>(policy);
        return past(() -> map.compute(0, (key, value) -> stallOnce()), () -> map.put(0, 1));
    }

    private int writeLock(Fairness policy) {
        return lock(new FairReadWriteLock(policy).writeLock());
    }

    @SuppressWarnings("LockNotBeforeTry")
    private int lock(Lock lock) {
        AtomicInteger calls = new AtomicInteger();
        lock.lock();
        Actor<Void> rival = Actor.run(() -> {
                    for (int call = 0; call < CALLS; call++) {
                        lock.lock();
                        calls.incrementAndGet();
                        lock.unlock();
                    }
                })
                .awaitParked();
        Actor<Integer> waiter = Actor.call(() -> {
                    lock.lock();
                    int passed = calls.get();
                    lock.unlock();
                    return passed;
                })
                .awaitParked();
        lock.unlock();
        rival.join();
        return waiter.join();
    }

    private int blockingQueue(Fairness policy) {
        return room(new FairBlockingQueue<>(1, policy));
    }

    private int workQueue(Fairness policy) {
        return room(FairWorkQueue.<Integer>builder()
                .key(element -> "all")
                .capacity(1)
                .fairness(policy)
                .build());
    }

    private static int room(BlockingQueue<Integer> queue) {
        queue.add(0);
        Actor<Void> waiter = Actor.run(() -> queue.put(1)).awaitParked();
        int passed = 0;
        while (passed < CALLS && queue.poll() != null && queue.offer(2)) {
            passed++;
        }
        waiter.join();
        return passed;
    }

    private int semaphore(Fairness policy) {
        FairSemaphore semaphore = new FairSemaphore(CALLS, policy);
        Actor<Void> waiter = Actor.run(() -> semaphore.acquire(CALLS + 1)).awaitParked();
        int passed = 0;
        while (semaphore.tryAcquire()) {
            passed++;
        }
        semaphore.release(passed + 1);
        waiter.join();
        return passed;
    }

    private int stallOnce() {
        if (!stalled.getAndSet(true)) {
            stall.here();
        }
        return 0;
    }

    /** Returns how many calls a rival finishes, before it waits, while the first call is stalled. */
    private int past(Actor.Script first, Runnable call) {
        Actor<Void> member = Actor.run(first);
        stall.awaitReached();
        AtomicInteger calls = new AtomicInteger();
        Actor<Void> rival = Actor.run(() -> {
            for (; calls.get() < CALLS; calls.incrementAndGet()) {
                call.run();
            }
        });
        Actor.awaitTrue("the rival waits or ends", () -> rival.isDone() || rival.isParked());
        int passed = calls.get();
        stall.resume();
        member.join();
        rival.join();
        return passed;
    }
}
