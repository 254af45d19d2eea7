package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.subjects.Permits;
import io.github.fairsync.stress.subjects.Subject;
import io.github.fairsync.stress.subjects.Subjects;
import io.github.fairsync.stress.subjects.Tuning;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.locks.Lock;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * One run of one workload on one subject, at one point. Its JVM runs no other subject, so the compiler sees none.
 *
 * @param maxPause the limit on a pause, for our classes
 */
public record Trial(
        Workload workload, String subject, Shape shape, Pace pace, Duration maxPause, Calibration calibration) {
    private static final int VIRTUAL_ROUNDS = 500;
    private static final int PADDED_LONG = 32;
    private static final int PLENTY_OF_PERMITS = 1_000_000;
    private static final int WAITING_FUTURES = 1_000;

    /** Jetty has far more code to compile than a queue, and far fewer calls a second. */
    private static final int JETTY_WARM_UPS = 4;

    private static final int JETTY_DURATIONS = 3;

    /** Returns the heap, and the collector: left to itself, the JVM picks another one on a single core. */
    public List<String> jvmOptions() {
        if (workload == Workload.MEMORY) {
            return Footprint.jvmOptions(shape.keys());
        }
        long bytesPerThread = workload.usesVirtualThreads() ? 32_000 : 100_000;
        long bytes = 160L * shape.keys() + bytesPerThread * (shape.threads() + shape.consumers());
        bytes += switch (workload) {
            case BURSTS -> Bursts.backlogBytes(shape, pace.duration());
            case SERVER -> Server.backlogBytes(shape, pace.duration());
            case FUNNEL -> Programs.funnelBytes(shape, pace.duration());
            default -> Tenants.backlogBytes(workload, shape);
        };
        long megabytes = 128 + (bytes >> 20);
        return List.of("-Xms" + megabytes + "m", "-Xmx" + megabytes + "m", "-XX:+AlwaysPreTouch", "-XX:+UseG1GC");
    }

    /** Returns a time after which the trial must be stuck. */
    public Duration limit() {
        Duration planned = pace.warmUp()
                .times(JETTY_WARM_UPS)
                .longest()
                .plus(pace.duration().multipliedBy(10));
        return planned.plusSeconds(30 + shape.keys() / 50_000 + shape.threads() / 1_000);
    }

    /** Prepares a new JVM for this trial and those that follow it. A workload with a JVM for each point needs none, and neither does one that only sleeps. */
    void warmUp() throws InterruptedException {
        if (workload.isPaced() && !workload.onlySleeps()) {
            PacedTrial.warmUp(this);
        }
    }

    Map<Metric, Double> run() throws InterruptedException, IOException {
        return switch (workload) {
            case PAIRS -> pairs(create(Subjects.queues()));
            case LOCK -> lock(create(Subjects.locks()));
            case HANDOFF -> handoff(create(Subjects.blockingQueues()));
            case SEMAPHORE -> semaphore(create(Subjects.semaphores()));
            case PLENTY -> semaphore(create(Subjects.plentifulSemaphores(), PLENTY_OF_PERMITS));
            case FUTURES -> futures(create(Subjects.asyncSemaphores(), 0));
            case MAP, MAP_SIZE -> map(create(Subjects.maps()), keys(Integer::valueOf));
            case MAP_COLLISIONS -> map(create(Subjects.maps()), keys(this::collidingKey));
            case MERGE -> merge(create(Subjects.maps()), keys(Integer::valueOf));
            case SET -> set(create(Subjects.sets()));
            case SLOW_UPDATER -> SlowUpdater.run(create(Subjects.updaters()), pace);
            case VIRTUAL -> virtual(create(workload.subjects()));
            case JETTY -> jetty(create(Subjects.jobQueues()));
            case MEMORY -> memory(Subjects.containers());
            default -> PacedTrial.measure(this);
        };
    }

    private <T> T create(List<? extends Subject<? extends T>> subjects) {
        return create(subjects, Tuning.USUAL_PERMITS);
    }

    private <T> T create(List<? extends Subject<? extends T>> subjects, int permits) {
        return Subject.create(subjects, subject, new Tuning(shape.threads() + shape.consumers(), permits, maxPause));
    }

    private Map<Metric, Double> onEachThread(IntFunction<Operation> operations) throws InterruptedException {
        return new Crew().team(shape.threads(), pace.thinkRounds(), operations).run(pace);
    }

    private Map<Metric, Double> pairs(Queue<Object> queue) throws InterruptedException {
        return onEachThread(thread -> Operation.pairs(queue));
    }

    private Map<Metric, Double> lock(Lock lock) throws InterruptedException {
        long[] counter = new long[PADDED_LONG];
        return onEachThread(thread -> Operation.increment(lock, counter));
    }

    private Map<Metric, Double> semaphore(Permits permits) throws InterruptedException {
        return onEachThread(thread -> Operation.hold(permits, pace.thinkRounds()));
    }

    private Map<Metric, Double> futures(Permits permits) throws InterruptedException {
        for (int future = 0; future < WAITING_FUTURES; future++) {
            permits.acquire().run();
        }
        return semaphore(permits);
    }

    private Map<Metric, Double> handoff(BlockingQueue<Object> queue) throws InterruptedException {
        return new Crew()
                .team(shape.threads(), pace.thinkRounds(), thread -> call -> queue.put(Operation.ELEMENT))
                .team(shape.consumers(), 2 * pace.thinkRounds(), thread -> call -> queue.take())
                .run(pace);
    }

    private Map<Metric, Double> map(ConcurrentMap<Object, Object> map, Object[] keys) throws InterruptedException {
        for (Object key : keys) {
            map.put(key, key);
        }
        return onEachThread(thread -> Operation.getOrPut(map, keys, thread));
    }

    private Map<Metric, Double> merge(ConcurrentMap<Object, Object> map, Object[] keys) throws InterruptedException {
        return onEachThread(thread -> Operation.merge(map, keys, thread));
    }

    private Map<Metric, Double> set(Set<Integer> set) throws InterruptedException {
        Integer[] elements = IntStream.range(0, shape.keys()).boxed().toArray(Integer[]::new);
        for (int index = elements.length - 1; index >= 0; index -= 2) {
            set.add(elements[index]);
        }
        return onEachThread(thread -> Operation.addRemoveOrLook(set, elements, thread));
    }

    private Object[] keys(IntFunction<Object> key) {
        Object[] keys = new Object[shape.keys()];
        Arrays.setAll(keys, key);
        return keys;
    }

    /** "Aa" and "BB" have one hash code, and so have all strings of equally many of them. */
    private String collidingKey(int number) {
        StringBuilder key = new StringBuilder();
        for (int bit = Integer.highestOneBit(shape.keys()); bit > 0; bit >>= 1) {
            key.append((number & bit) == 0 ? "Aa" : "BB");
        }
        return key.toString();
    }

    @SuppressWarnings("unchecked") // a subject of this workload is a lock or a queue of objects
    private Map<Metric, Double> virtual(Object instance) throws InterruptedException {
        if (instance instanceof Lock lock) {
            Operation increment = Operation.increment(lock, new long[PADDED_LONG]);
            return new VirtualCrowd(increment, shape.threads(), VIRTUAL_ROUNDS, pace).run();
        }
        Operation pairs = Operation.pairs((Queue<Object>) instance);
        return new VirtualCrowd(pairs, shape.threads(), 2 * VIRTUAL_ROUNDS, pace).run();
    }

    private Map<Metric, Double> jetty(BlockingQueue<Runnable> jobs) throws InterruptedException, IOException {
        Pace slower = new Pace(
                pace.warmUp().times(JETTY_WARM_UPS), pace.duration().multipliedBy(JETTY_DURATIONS), pace.think());
        try (EchoServer server = new EchoServer(jobs, path -> {})) {
            List<EchoServer.Client> clients = new ArrayList<>();
            for (int client = 0; client < shape.threads(); client++) {
                clients.add(server.connect());
            }
            return new Crew()
                    .team(
                            shape.threads(),
                            pace.thinkRounds(),
                            thread -> call -> clients.get(thread).get("/"))
                    .run(slower);
        }
    }

    private Map<Metric, Double> memory(List<Subject<Object>> containers) {
        return Footprint.measure(() -> create(containers), keys(Integer::valueOf));
    }
}
