package example.plain;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairExecutors;
import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.FairSet;
import io.github.fairsync.collections.FairStack;
import io.github.fairsync.collections.adapters.AgronaQueues;
import io.github.fairsync.collections.adapters.JcToolsQueues;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairReadWriteLock;
import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.stream.Stream;

/** Uses each main class from several threads. It prints nothing unless something is wrong. */
public final class Main {
    private static final int THREADS = 4;
    private static final int ROUNDS = 1_000;

    private final Queue<Integer> queue = new FairQueue<>();
    private final FairStack<Integer> stack = new FairStack<>(Fairness.onContention());
    private final ConcurrentMap<String, Integer> map = new FairMap<>();
    private final FairReference<Integer> reference = new FairReference<>(0);
    private final FairSemaphore semaphore = new FairSemaphore(2);
    private final Lock lock = new FairLock(Fairness.bypass(16));
    private int locked;

    private Main() {}

    public static void main(String[] args) throws Exception {
        new Main().countOnManyThreads();

        // Parking is where the library looks for Flight Recorder.
        BlockingQueue<String> empty = new FairBlockingQueue<>(1);
        expect(null, empty.poll(30, TimeUnit.MILLISECONDS));

        expect("[top, bottom]", copy(new FairStack<>(List.of("top", "bottom"))).toString());

        Set<String> names = new FairSet<>();
        names.addAll(List.of("b", "a"));
        expect("[a, b]", copy(names).toString());
        expect("[key]", copy(new FairMap<>(Map.of("key", 1)).keySet()).toString());

        FairReadWriteLock sides = (FairReadWriteLock) copy(new FairReadWriteLock());
        expect(true, sides.readLock().tryLock());
        expect(false, sides.writeLock().tryLock());

        boolean named = Main.class.getModule().isNamed();
        expectAdvice(() -> JcToolsQueues.manyToMany(8), "org.jctools:jctools-core:4.0.7");
        expectAdvice(() -> AgronaQueues.manyToOne(8), named ? "requires org.agrona;" : "org.agrona:agrona:2.6.0");
    }

    private void countOnManyThreads() throws Exception {
        ExecutorService pool = FairExecutors.newFixedThreadPool(THREADS);
        try {
            Callable<Void> task = this::count;
            for (Future<Void> result : pool.invokeAll(Stream.generate(() -> task).limit(THREADS).toList())) {
                result.get();
            }
        } finally {
            pool.shutdown();
        }
        for (int total : List.of(queue.size(), stack.size(), map.get("total"), reference.get(), locked)) {
            expect(THREADS * ROUNDS, total);
        }
    }

    private Void count() throws InterruptedException {
        for (int round = 0; round < ROUNDS; round++) {
            semaphore.acquire();
            queue.offer(round);
            stack.push(round);
            map.merge("total", 1, Integer::sum);
            reference.updateAndGet(total -> total + 1);
            lock.lock();
            try {
                locked++;
            } finally {
                lock.unlock();
            }
            semaphore.release();
        }
        return null;
    }

    private static Object copy(Object original) throws IOException, ClassNotFoundException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(original);
        }
        return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }

    private static void expectAdvice(Runnable call, String advice) {
        try {
            call.run();
        } catch (IllegalStateException e) {
            if (e.getMessage().contains(advice)) {
                return;
            }
            throw e;
        }
        throw new AssertionError("an adapter worked without its library");
    }

    private static void expect(Object expected, Object actual) {
        if (!Objects.equals(expected, actual)) {
            throw new AssertionError("expected " + expected + ", but got " + actual);
        }
    }
}
