package io.github.fairsync.stress.soak;

import static io.github.fairsync.stress.soak.QueueDrill.Trait.LAST_IN_FIRST_OUT;
import static io.github.fairsync.stress.soak.QueueDrill.Trait.SEARCHABLE;
import static io.github.fairsync.stress.soak.QueueDrill.Trait.UNBOUNDED;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairExecutors;
import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.FairSet;
import io.github.fairsync.collections.FairStack;
import io.github.fairsync.collections.FairWorkQueue;
import io.github.fairsync.collections.KeyedThreadPool;
import io.github.fairsync.collections.adapters.AgronaQueues;
import io.github.fairsync.collections.adapters.JcToolsQueues;
import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import io.github.fairsync.collections.nonblocking.HarrisList;
import io.github.fairsync.collections.nonblocking.MichaelScottQueue;
import io.github.fairsync.collections.nonblocking.TreiberStack;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.classic.ClassicLocks;
import io.github.fairsync.core.classic.ClassicRings;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntFunction;

/** Everything that a soak drives. Bounds and capacities are small, so that they are reached all the time. */
final class Drills {
    private static final Fairness BYPASS = Fairness.bypass(4);

    /** Pauses run into this limit all the time. */
    private static final Fairness HASTY = Fairness.strict().withMaxPause(Duration.ofNanos(100_000));

    /** A pause that nobody ends lasts long enough to be taken for a stall. */
    private static final Fairness PATIENT = Fairness.strict().withMaxPause(Duration.ofDays(1));

    private static final int CAPACITY = 8;
    private static final int SLOTS = 8;

    private Drills() {}

    static Map<String, Drill> all() {
        Map<String, Drill> drills = new LinkedHashMap<>();
        for (Fairness policy : List.of(Fairness.strict(), BYPASS, HASTY, PATIENT)) {
            drills.put("Ring " + policy, new RingDrill(Ring.create(policy)));
            drills.put("FairLock " + policy, new LockDrill(new FairLock(policy)));
            drills.put("FairReadWriteLock " + policy, new ReadWriteDrill(policy));
            drills.put("FairSemaphore " + policy, new SemaphoreDrill(policy));
            drills.put(
                    "FairBlockingQueue " + policy,
                    new QueueDrill(new FairBlockingQueue<>(CAPACITY, policy), SEARCHABLE));
        }
        for (Fairness policy : List.of(Fairness.strict(), BYPASS, Fairness.onContention())) {
            drills.put("FairReference " + policy, new ReferenceDrill(policy));
            drills.put("FairMap " + policy, new MapDrill(new FairMap<>(policy)));
            drills.put("FairQueue " + policy, new QueueDrill(new FairQueue<>(policy), SEARCHABLE, UNBOUNDED));
            drills.put(
                    "FairStack " + policy,
                    new QueueDrill(new FairStack<>(policy), SEARCHABLE, UNBOUNDED, LAST_IN_FIRST_OUT));
        }
        drills.put("FairWorkQueue", new QueueDrill(FairWorkQueue.byKey(QueueDrill.Item::lane), SEARCHABLE, UNBOUNDED));
        drills.put(
                "FairWorkQueue bounded",
                new QueueDrill(
                        FairWorkQueue.<QueueDrill.Item>builder()
                                .key(QueueDrill.Item::lane)
                                .capacity(CAPACITY)
                                .capacityPerKey(2)
                                .weights(key -> 2)
                                .build(),
                        SEARCHABLE));
        drills.put("FairQueue helping()", new QueueDrill(new FairQueue<>(Fairness.helping()), SEARCHABLE, UNBOUNDED));
        drills.put("FairSemaphore helping()", new SemaphoreDrill(Fairness.helping()));
        drills.put("FairLock.around", new LockDrill(FairLock.around(new ReentrantLock())));
        drills.put("FairBlockingQueue unbounded", new QueueDrill(new FairBlockingQueue<>(), SEARCHABLE, UNBOUNDED));
        drills.put(
                "FairQueue.wrap", new QueueDrill(FairQueue.wrap(new ConcurrentLinkedQueue<>()), SEARCHABLE, UNBOUNDED));
        drills.put("JcToolsQueues.manyToMany", new QueueDrill(JcToolsQueues.manyToMany(CAPACITY)));
        drills.put("JcToolsQueues.manyToOne", new QueueDrill(SingleSided.consumer(JcToolsQueues.manyToOne(CAPACITY))));
        drills.put("JcToolsQueues.oneToMany", new QueueDrill(SingleSided.producer(JcToolsQueues.oneToMany(CAPACITY))));
        drills.put("AgronaQueues.manyToMany", new QueueDrill(AgronaQueues.manyToMany(CAPACITY)));
        drills.put("AgronaQueues.manyToOne", new QueueDrill(SingleSided.consumer(AgronaQueues.manyToOne(CAPACITY))));
        drills.put("MichaelScottQueue", new QueueDrill(new MichaelScottQueue<>(), SEARCHABLE, UNBOUNDED));
        drills.put("TreiberStack", new QueueDrill(new TreiberStack<>(), SEARCHABLE, UNBOUNDED, LAST_IN_FIRST_OUT));
        drills.put("FairMap.wrap", new MapDrill(FairMap.wrap(new ConcurrentSkipListMap<>())));
        drills.put("FairMap.newKeySet", new SetDrill(FairMap.newKeySet()));
        drills.put("FairSet", new SetDrill(new FairSet<>()));
        drills.put("HarrisHashMap", new MapDrill(new HarrisHashMap<>()));
        drills.put("HarrisList", new SetDrill(new HarrisList<Integer>(Comparator.naturalOrder())));
        drills.put("FairExecutors fixed", new PoolDrill(() -> FairExecutors.newFixedThreadPool(3)));
        drills.put("FairExecutors bounded", new PoolDrill(() -> FairExecutors.newBoundedThreadPool(3, CAPACITY)));
        drills.put(
                "FairExecutors keyed",
                new PoolDrill(() -> FairExecutors.newKeyedThreadPool(
                        3, KeyedThreadPool.options().capacityPerKey(2))));
        drills.put(
                "FairExecutors keyed, waiting",
                new PoolDrill(() -> FairExecutors.newKeyedThreadPool(
                        3,
                        KeyedThreadPool.options()
                                .capacity(4)
                                .capacityPerKey(2)
                                .workersPerKey(1)
                                .waitWhenFull())));
        drills.put(
                "FairExecutors keyed, expiring",
                new PoolDrill(() -> FairExecutors.newKeyedThreadPool(
                        2,
                        KeyedThreadPool.options()
                                .capacity(4)
                                .maxQueueTime(Duration.ofNanos(200_000))
                                .onRejection(PoolDrill::settleRejected))));
        drills.put(
                "FairExecutors thread per task",
                new PoolDrill(() -> FairExecutors.newKeyedThreadPerTaskExecutor(
                        Thread::new,
                        3,
                        KeyedThreadPool.options().capacity(4).workersPerKey(2).waitWhenFull())));
        drills.put("KeyedSemaphore", new KeyedSemaphoreDrill());
        drills.putAll(classic());
        return drills;
    }

    private static Map<String, Drill> classic() {
        Map<String, Drill> drills = new LinkedHashMap<>();
        drills.put("ClassicRings.algorithm1", underQueue(ClassicRings::algorithm1));
        drills.put("ClassicRings.algorithm2", underQueue(ClassicRings::algorithm2));
        drills.put("ClassicRings.fast", underQueue(ClassicRings::fast));
        drills.put("ClassicRings.adaptive", underQueue(ClassicRings::adaptive));
        drills.put("ClassicLocks.testAndSet", exclusive(ClassicLocks::testAndSet));
        drills.put("ClassicLocks.oneBit", exclusive(ClassicLocks::oneBit));
        drills.put("ClassicLocks.fairTestAndSet", exclusive(ClassicLocks::fairTestAndSet));
        drills.put("ClassicLocks.fairOneBit", exclusive(ClassicLocks::fairOneBit));
        drills.put("ClassicLocks.anderson", exclusive(ClassicLocks::anderson));
        drills.put("ClassicLocks.chenHuang", exclusive(ClassicLocks::chenHuang));
        drills.put("ClassicLocks.lru", exclusive(ClassicLocks::lru));
        drills.put("ClassicLocks.boundedLru", exclusive(ClassicLocks::boundedLru));
        drills.put("ClassicLocks.filter", exclusive(ClassicLocks::filter));
        drills.put("ClassicLocks.bakery", exclusive(ClassicLocks::bakery));
        drills.put("ClassicLocks.tournament", exclusive(ClassicLocks::tournament));
        drills.put("ClassicLocks.peterson", new Limited(2, new ExclusionDrill(ClassicLocks.peterson(), 1)));
        drills.put(
                "ClassicLocks.exclusion", new Limited(SLOTS, new ExclusionDrill(ClassicLocks.exclusion(SLOTS, 2), 2)));
        return drills;
    }

    private static Drill underQueue(IntFunction<Ring> ring) {
        return new Limited(
                SLOTS, new QueueDrill(new FairQueue<>(ring.apply(SLOTS), ring.apply(SLOTS)), SEARCHABLE, UNBOUNDED));
    }

    private static Drill exclusive(IntFunction<Lock> lock) {
        return new Limited(SLOTS, new ExclusionDrill(lock.apply(SLOTS), 1));
    }
}
