package io.github.fairsync.stress.faults;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.fairsync.collections.FairExecutors;
import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.FairSet;
import io.github.fairsync.collections.KeyedExecutorService;
import io.github.fairsync.collections.KeyedSemaphore;
import io.github.fairsync.collections.KeyedThreadPool;
import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import io.github.fairsync.collections.nonblocking.HarrisList;
import io.github.fairsync.collections.nonblocking.MichaelScottQueue;
import io.github.fairsync.collections.nonblocking.TreiberStack;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairReadWriteLock;
import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.Supplier;

/** A program that makes an object, prints {@link #MADE}, and then makes each of its common calls for the first time. */
@SuppressWarnings({"unchecked", "ReturnValueIgnored", "FutureReturnValueIgnored", "CheckReturnValue"})
final class FirstCalls {
    static final String MADE = "the subject is made";

    @SuppressWarnings("ImmutableEnumChecker")
    enum Made {
        QUEUE(Subject.QUEUE),
        QUEUE_ON_CONTENTION(Subject.QUEUE_ON_CONTENTION),
        WRAPPED_QUEUE(Subject.WRAPPED_QUEUE),
        STACK(Subject.STACK),
        JCTOOLS_QUEUE(Subject.JCTOOLS_QUEUE),
        AGRONA_QUEUE(Subject.AGRONA_QUEUE),
        BLOCKING_QUEUE(Subject.BLOCKING_QUEUE),
        WORK_QUEUE(Subject.WORK_QUEUE),
        WRAPPED_LOCKING_QUEUE(() -> FairQueue.wrap(new ArrayBlockingQueue<>(8))),
        HELPING_QUEUE(() -> new FairQueue<>(Fairness.helping())),
        SET(FairSet::new),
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

        private final Supplier<Object> maker;
        private final boolean removesFromTheMiddle;

        Made(Subject subject) {
            maker = subject::create;
            removesFromTheMiddle = subject.removesFromTheMiddle();
        }

        Made(Supplier<Object> maker) {
            this.maker = maker;
            removesFromTheMiddle = true;
        }
    }

    private FirstCalls() {}

    public static void main(String[] arguments) throws Exception {
        Made made = Made.valueOf(arguments[0]);
        Object subject = made.maker.get();
        System.out.println(MADE);
        if (subject instanceof Collection<?> collection) {
            use((Collection<Integer>) collection, made.removesFromTheMiddle);
        } else if (subject instanceof Map<?, ?> map) {
            use((Map<Integer, Integer>) map);
        } else if (subject instanceof FairReference<?> reference) {
            use((FairReference<Integer>) reference);
        } else if (subject instanceof Lock lock) {
            use(lock);
        } else if (subject instanceof ReadWriteLock lock) {
            Checks.that(lock.readLock().tryLock(), "the lock is free");
            lock.readLock().unlock();
            use(lock.writeLock());
        } else if (subject instanceof FairSemaphore permits) {
            use(permits);
        } else if (subject instanceof KeyedSemaphore<?> permits) {
            use((KeyedSemaphore<Integer>) permits);
        } else {
            use((KeyedExecutorService) subject);
        }
    }

    private static void use(Collection<Integer> collection, boolean removesFromTheMiddle) throws InterruptedException {
        List<Integer> elements = List.of(1, 2, 3, 4);
        collection.add(1);
        collection.addAll(elements.subList(1, 4));
        collection.remove(7);
        collection.removeAll(List.of(7));
        collection.retainAll(elements);
        if (removesFromTheMiddle) {
            collection.contains(4);
            collection.toArray();
            collection.remove(2);
            collection.removeIf(element -> element == 7);
            removeFirst(collection);
        }
        if (collection instanceof Queue<Integer> queue) {
            queue.peek();
            queue.poll();
        }
        if (collection instanceof BlockingQueue<Integer> queue) {
            queue.put(5);
            queue.take();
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
        permits.acquireAsync().completeAsync(() -> null, Runnable::run);
        permits.acquireAsync().cancel(false);
        permits.withPermit(() -> completedFuture(0)).cancel(false);
        CompletableFuture<Integer> step = permits.withPermit(() -> completedFuture(0));
        permits.release();
        step.join();
        permits.withPermit(() -> step);
        CompletableFuture<Void> granted = permits.acquireAsync(2);
        permits.release();
        granted.join();
    }

    private static void use(KeyedSemaphore<Integer> permits) throws InterruptedException {
        KeyedSemaphore.Permit permit = permits.acquire(0);
        permits.withPermit(0, () -> completedFuture(0)).cancel(false);
        CompletableFuture<Integer> step = permits.withPermit(0, () -> completedFuture(0));
        permit.close();
        step.join();
    }

    private static void use(KeyedExecutorService pool) throws Exception {
        Runnable task = () -> {};
        ExecutorService view = pool.forKey(0);
        view.execute(task);
        view.submit(task).get();
        view.shutdownNow();
        pool.shutdownNow();
    }
}
