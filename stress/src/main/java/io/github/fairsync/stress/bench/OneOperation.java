package io.github.fairsync.stress.bench;

import io.github.fairsync.core.Ring;
import io.github.fairsync.stress.subjects.Permits;
import io.github.fairsync.stress.subjects.Subject;
import io.github.fairsync.stress.subjects.Subjects;
import io.github.fairsync.stress.subjects.Tuning;
import io.github.fairsync.stress.subjects.Updater;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.BenchmarkParams;

/** One thread does one operation, or one pair that leaves the subject as it was. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the fields
public class OneOperation {
    /** The subjects of each benchmark method. */
    static final Map<String, List<? extends Subject<?>>> SUBJECTS = Map.of(
            "enterExit", Subjects.rings(),
            "lockUnlock", Subjects.locks(),
            "acquireRelease", Subjects.semaphores(),
            "offerPoll", Subjects.queues(),
            "putTake", Subjects.blockingQueues(),
            "mapGet", Subjects.maps(),
            "mapPut", Subjects.maps(),
            "update", Subjects.updaters());

    private static final int KEYS = 1_024;

    /** A subject's name, which the runner supplies. */
    @Param("")
    public String subject;

    private final Object[] keys = IntStream.range(0, KEYS).boxed().toArray();
    private int calls;

    // Each method has a field of its own type, so that no cast is measured.
    private Ring ring;
    private Lock lock;
    private Permits permits;
    private Queue<Object> queue;
    private BlockingQueue<Object> blockingQueue;
    private ConcurrentMap<Object, Object> map;
    private Updater updater;

    @Setup
    public void create(BenchmarkParams params) {
        String method = params.getBenchmark().replaceAll(".*\\.", "");
        switch (method) {
            case "enterExit" -> ring = create(Subjects.rings());
            case "lockUnlock" -> lock = create(Subjects.locks());
            case "acquireRelease" -> permits = create(Subjects.semaphores());
            case "offerPoll" -> queue = create(Subjects.queues());
            case "putTake" -> blockingQueue = create(Subjects.blockingQueues());
            case "update" -> updater = create(Subjects.updaters());
            default -> {
                map = create(Subjects.maps());
                for (Object key : keys) {
                    map.put(key, key);
                }
            }
        }
    }

    private <T> T create(List<Subject<T>> subjects) {
        return Subject.create(subjects, subject, new Tuning(1, Tuning.USUAL_PERMITS, Tuning.USUAL_MAX_PAUSE));
    }

    @Benchmark
    public void enterExit() {
        ring.enter();
        ring.exit();
    }

    @Benchmark
    public void lockUnlock() {
        lock.lock();
        try {
            calls++;
        } finally {
            lock.unlock();
        }
    }

    @Benchmark
    public void acquireRelease() {
        permits.acquire().run();
        permits.release().run();
    }

    @Benchmark
    public @Nullable Object offerPoll() {
        queue.offer(this);
        return queue.poll();
    }

    @Benchmark
    public Object putTake() throws InterruptedException {
        blockingQueue.put(this);
        return blockingQueue.take();
    }

    @Benchmark
    public @Nullable Object mapGet() {
        return map.get(keys[calls++ & (KEYS - 1)]);
    }

    /** Each pass over the keys puts another value. */
    @Benchmark
    public @Nullable Object mapPut() {
        calls++;
        return map.put(keys[calls & (KEYS - 1)], keys[(calls >>> 10) & (KEYS - 1)]);
    }

    /** The values are among those that {@link Long} caches, so the function allocates nothing. */
    @Benchmark
    public void update() {
        updater.update(value -> value ^ 1);
    }
}
