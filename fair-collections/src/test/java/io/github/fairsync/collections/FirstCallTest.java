package io.github.fairsync.collections;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import io.github.fairsync.collections.nonblocking.HarrisList;
import io.github.fairsync.collections.nonblocking.MichaelScottQueue;
import io.github.fairsync.collections.nonblocking.TreiberStack;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairReadWriteLock;
import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Fork;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A lambda that runs out of stack as it is linked can stay broken for good. So once an object has been made, no call may be
 * the first to link one of ours.
 */
class FirstCallTest {
    private static final String MADE = "the object has been made";

    @SuppressWarnings("ImmutableEnumChecker")
    enum Subject {
        QUEUE(FairQueue::new),
        HELPING_QUEUE(() -> new FairQueue<>(Fairness.helping())),
        WRAPPED_QUEUE(() -> FairQueue.wrap(new ConcurrentLinkedQueue<>())),
        STACK(FairStack::new),
        SET(FairSet::new),
        BLOCKING_QUEUE(FairBlockingQueue::new),
        WORK_QUEUE(FairWorkQueue::byThread),
        MAP(FairMap::new),
        WRAPPED_MAP(() -> FairMap.wrap(new ConcurrentHashMap<>())),
        REFERENCE(() -> new FairReference<>(0)),
        LOCK(FairLock::new),
        READ_WRITE_LOCK(FairReadWriteLock::new),
        SEMAPHORE(() -> new FairSemaphore(1)),
        KEYED_SEMAPHORE(() -> new KeyedSemaphore<>(1)),
        KEYED_POOL(() -> FairExecutors.newKeyedThreadPool(1)),
        THREAD_PER_TASK(() -> FairExecutors.newKeyedThreadPerTaskExecutor(
                Executors.defaultThreadFactory(), 1, KeyedThreadPool.options())),
        MICHAEL_SCOTT_QUEUE(MichaelScottQueue::new),
        TREIBER_STACK(TreiberStack::new),
        HARRIS_LIST(() -> new HarrisList<>(Integer::compare)),
        HARRIS_MAP(HarrisHashMap::new);

        private final Maker maker;

        Subject(Maker maker) {
            this.maker = maker;
        }
    }

    interface Maker {
        Object make();
    }

    @ParameterizedTest
    @EnumSource
    void noCallLinksALambda(Subject subject) throws Exception {
        String log = Fork.run(List.of("-Xlog:class+load", "-XX:TieredStopAtLevel=1"), Program.class, subject.name());
        List<String> linked = log.substring(log.indexOf(MADE))
                .lines()
                .filter(line -> line.matches(".* io\\.github\\.fairsync\\.\\S*\\$\\$Lambda.*"))
                .toList();
        assertThat(linked)
                .isNotEmpty()
                .filteredOn(line -> !line.contains("FirstCallTest"))
                .isEmpty();
    }

    @SuppressWarnings({"unchecked", "ReturnValueIgnored", "FutureReturnValueIgnored", "CheckReturnValue"})
    static final class Program {
        public static void main(String[] arguments) throws Exception {
            Object subject = Subject.valueOf(arguments[0]).maker.make();
            System.out.println(MADE);
            Runnable nothing = () -> {};
            if (subject instanceof Collection<?> collection) {
                use((Collection<Integer>) collection);
            } else if (subject instanceof Map<?, ?> map) {
                use((Map<Integer, Integer>) map);
            } else if (subject instanceof FairReference<?> reference) {
                use((FairReference<Integer>) reference);
            } else if (subject instanceof Lock lock) {
                use(lock);
            } else if (subject instanceof ReadWriteLock lock) {
                assertThat(lock.readLock().tryLock()).isTrue();
                lock.readLock().unlock();
                use(lock.writeLock());
            } else if (subject instanceof FairSemaphore permits) {
                use(permits);
            } else if (subject instanceof KeyedSemaphore<?> permits) {
                use((KeyedSemaphore<Integer>) permits);
            } else {
                use((KeyedExecutorService) subject, nothing);
            }
        }

        private static void use(Collection<Integer> collection) throws InterruptedException {
            collection.addAll(List.of(1, 2, 3, 4, 5, 6, 7, 8));
            collection.add(9);
            collection.contains(9);
            collection.remove(2);
            collection.removeAll(List.of(3));
            collection.retainAll(List.of(1, 5, 6, 7, 8, 9));
            collection.removeIf(element -> element == 5);
            collection.toArray();
            removeFirst(collection);
            if (collection instanceof Queue<Integer> queue) {
                queue.peek();
                queue.poll();
            }
            if (collection instanceof BlockingQueue<Integer> queue) {
                queue.put(queue.take());
                queue.drainTo(new ArrayList<>());
                queue.poll(1, NANOSECONDS);
            }
            collection.clear();
        }

        private static void use(Map<Integer, Integer> map) {
            for (int key = 0; key < 9; key++) {
                map.put(key, key);
            }
            map.putIfAbsent(9, 9);
            map.replace(9, 9, 9);
            map.computeIfAbsent(10, key -> key);
            map.compute(10, (key, value) -> value);
            map.merge(10, 10, Integer::sum);
            map.replaceAll((key, value) -> value);
            map.remove(10);
            for (Collection<?> view : List.of(map.keySet(), map.values(), map.entrySet())) {
                removeFirst(view);
                view.hashCode();
                view.removeAll(List.of(-1));
                view.removeAll(Collections.nCopies(20, -1));
                view.retainAll(new ArrayList<>(view));
            }
            map.clear();
        }

        private static void removeFirst(Collection<?> collection) {
            Iterator<?> iterator = collection.iterator();
            iterator.next();
            iterator.remove();
        }

        private static void use(FairReference<Integer> reference) {
            reference.compareAndSet(0, 1);
            reference.updateAndGet(value -> value);
            reference.getAndAccumulate(1, Integer::sum);
            reference.accumulateAndGet(1, Integer::sum);
        }

        private static void use(Lock lock) throws InterruptedException {
            lock.lock();
            try {
                for (long left = 1; left > 0; ) {
                    left = lock.newCondition().awaitNanos(left);
                }
            } finally {
                lock.unlock();
            }
        }

        private static void use(FairSemaphore permits) throws InterruptedException {
            permits.acquire();
            permits.tryAcquire(1, NANOSECONDS);
            permits.withPermit(() -> completedFuture(0)).cancel(false);
            CompletableFuture<Integer> step = permits.withPermit(() -> completedFuture(0));
            permits.release();
            step.join();
        }

        private static void use(KeyedSemaphore<Integer> permits) throws InterruptedException {
            KeyedSemaphore.Permit permit = permits.acquire(0);
            permits.withPermit(0, () -> completedFuture(0)).cancel(false);
            CompletableFuture<Integer> step = permits.withPermit(0, () -> completedFuture(0));
            permit.close();
            step.join();
        }

        private static void use(KeyedExecutorService pool, Runnable task) throws Exception {
            ExecutorService view = pool.forKey(0);
            view.execute(task);
            view.submit(task).get();
            view.shutdownNow();
            pool.shutdownNow();
        }
    }
}
