package io.github.fairsync.stress.subjects;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairExecutors;
import io.github.fairsync.collections.KeyedListener;
import io.github.fairsync.collections.KeyedThreadPool;
import io.github.fairsync.core.FairReadWriteLock;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The subjects of the workloads that have a calibrated pace, in families: some classes, and the unfair and the fair
 * peer that they share. To add a class, add a line to its family.
 */
public final class PacedSubjects {
    private static final String LOCKED_DEQUE = Subjects.LINKED_DEQUE + "-locked";
    private static final String LOCKED_REFERENCE = Subjects.ATOMIC_REFERENCE + "-locked";
    private static final String LOCKED_MAP = Subjects.HASH_MAP + "-locked";
    private static final String FAIR_ARRAY_PUT = Subjects.FAIR_ARRAY + "-put";
    static final String KEYED_POOL = "FairExecutors-keyed";
    private static final String FAIR_READ_WRITE = "ReentrantReadWriteLock-fair";

    /** Room for several of the largest bursts, so that a pool that keeps up never fills. */
    private static final int POOL_CAPACITY = 16_384;

    private PacedSubjects() {}

    /** Returns the families that a thread can simply call again and again. */
    public static List<Subject<?>> callees() {
        return Stream.of(queues(), stacks(), locks(), semaphores(), references(), intakes(), stores())
                .<Subject<?>>flatMap(List::stream)
                .toList();
    }

    /** Whether a call takes something and gives it back, so that there can be work inside it. */
    public static boolean isHeld(Subject<?> subject) {
        return List.of(Subjects.UNFAIR_LOCK, Subjects.UNFAIR_SEMAPHORE, Subjects.READ_WRITE, ProgramSubjects.UNFAIR)
                .contains(subject.peer());
    }

    public static List<Subject<Permits>> semaphores() {
        return family(
                Subjects.UNFAIR_SEMAPHORE,
                Subjects.FAIR_SEMAPHORE,
                List.of(
                        Subject.named(Subjects.semaphores(), "FairSemaphore"),
                        Subject.named(Subjects.semaphores(), "FairSemaphore-bypass256")
                                .onlyWhenNamed(),
                        Subject.named(Subjects.semaphores(), "FairSemaphore-helping"),
                        Subject.named(Subjects.semaphores(), Subjects.UNFAIR_SEMAPHORE),
                        Subject.named(Subjects.semaphores(), Subjects.FAIR_SEMAPHORE)));
    }

    public static List<Subject<ReadWriteLock>> readWriteLocks() {
        return family(
                Subjects.READ_WRITE,
                FAIR_READ_WRITE,
                List.of(
                        Subject.of("FairReadWriteLock", tuning -> new FairReadWriteLock(tuning.strict())),
                        Subject.of("StampedLock", tuning -> new StampedLock().asReadWriteLock()),
                        Subject.of(Subjects.READ_WRITE, tuning -> new ReentrantReadWriteLock()),
                        Subject.of(FAIR_READ_WRITE, tuning -> new ReentrantReadWriteLock(true))));
    }

    /** Returns thread pools. One that is named after a queue is a plain {@code ThreadPoolExecutor} on that queue. */
    public static List<Subject<ThreadPoolExecutor>> pools() {
        return family(
                Subjects.LINKED_BLOCKING,
                "",
                List.of(
                        poolOn("FairWorkQueue", Subjects::workQueue),
                        Subject.of("FairExecutors-fixed", tuning -> FairExecutors.newFixedThreadPool(tuning.threads())),
                        Subject.of(
                                "FairExecutors-bounded",
                                tuning -> FairExecutors.newBoundedThreadPool(
                                        tuning.threads(),
                                        POOL_CAPACITY,
                                        tuning.strict(),
                                        Executors.defaultThreadFactory())),
                        Subject.of(
                                KEYED_POOL,
                                tuning -> FairExecutors.newKeyedThreadPool(
                                        tuning.threads(),
                                        KeyedThreadPool.options().fairness(tuning.strict()))),
                        Subject.<ThreadPoolExecutor>of(
                                        KEYED_POOL + "-listener",
                                        tuning -> FairExecutors.newKeyedThreadPool(
                                                tuning.threads(),
                                                KeyedThreadPool.options()
                                                        .fairness(tuning.strict())
                                                        .listener(new KeyedListener() {})))
                                .onlyWhenNamed(),
                        poolOn(
                                "FairBlockingQueue",
                                tuning -> new FairBlockingQueue<>(Integer.MAX_VALUE, tuning.strict())),
                        poolOn(Subjects.LINKED_BLOCKING, tuning -> new LinkedBlockingQueue<>())));
    }

    /** Returns the pools that tell tenants apart by a key or by their threads, and their first-in-first-out peer. */
    public static List<Subject<ThreadPoolExecutor>> tenantPools() {
        return poolsNamed(KEYED_POOL, "FairWorkQueue", Subjects.LINKED_BLOCKING);
    }

    /** Returns the pool that tells tenants apart whichever threads submit for them, and its peer. */
    public static List<Subject<ThreadPoolExecutor>> keyedPools() {
        return poolsNamed(KEYED_POOL, Subjects.LINKED_BLOCKING);
    }

    private static List<Subject<ThreadPoolExecutor>> poolsNamed(String... names) {
        return Stream.of(names).map(name -> Subject.named(pools(), name)).toList();
    }

    private static List<Subject<Queue<Object>>> queues() {
        return family(
                Subjects.LINKED_QUEUE,
                Subjects.FAIR_ARRAY,
                List.of(
                        Subject.named(Subjects.queues(), "FairQueue"),
                        Subject.named(Subjects.queues(), "FairQueue-bypass256").onlyWhenNamed(),
                        Subject.named(Subjects.queues(), "FairQueue-onContention")
                                .onlyWhenNamed(),
                        Subject.named(Subjects.queues(), "FairQueue-helping").onlyWhenNamed(),
                        Subject.named(Subjects.queues(), Subjects.LINKED_QUEUE),
                        Subject.named(Subjects.queues(), Subjects.FAIR_ARRAY)));
    }

    private static List<Subject<Queue<Object>>> stacks() {
        Subject<Queue<Object>> unfair = Subject.named(Subjects.queues(), Subjects.LINKED_DEQUE);
        return family(
                Subjects.LINKED_DEQUE,
                LOCKED_DEQUE,
                List.of(
                        Subject.named(Subjects.queues(), "FairStack"),
                        Subject.named(Subjects.queues(), "FairStack-onContention"),
                        unfair,
                        unfair.adapted(LOCKED_DEQUE, FairlyLocked::queue)));
    }

    private static List<Subject<Lock>> locks() {
        return family(
                Subjects.UNFAIR_LOCK,
                Subjects.FAIR_LOCK,
                List.of(
                        Subject.named(Subjects.locks(), "FairLock"),
                        Subject.named(Subjects.locks(), "FairLock-bypass256").onlyWhenNamed(),
                        Subject.named(Subjects.locks(), Subjects.UNFAIR_LOCK),
                        Subject.named(Subjects.locks(), Subjects.FAIR_LOCK)));
    }

    private static List<Subject<Updater>> references() {
        Subject<Updater> unfair = Subject.named(Subjects.updaters(), Subjects.ATOMIC_REFERENCE);
        return family(
                Subjects.ATOMIC_REFERENCE,
                LOCKED_REFERENCE,
                List.of(
                        Subject.named(Subjects.updaters(), "FairReference"),
                        Subject.named(Subjects.updaters(), "FairReference-onContention")
                                .onlyWhenNamed(),
                        unfair,
                        unfair.adapted(LOCKED_REFERENCE, FairlyLocked::updater)));
    }

    private static List<Subject<Intake>> intakes() {
        return family(
                Subjects.LINKED_BLOCKING,
                FAIR_ARRAY_PUT,
                List.of(
                        intake("FairBlockingQueue"),
                        intake("FairBlockingQueue-bypass256").onlyWhenNamed(),
                        intake(Subjects.LINKED_BLOCKING),
                        // Under its plain name it is the peer of FairQueue, and is called differently.
                        Subject.named(Subjects.blockingQueues(), Subjects.FAIR_ARRAY)
                                .adapted(FAIR_ARRAY_PUT, Intake::new)));
    }

    private static List<Subject<Store>> stores() {
        return family(
                Subjects.HASH_MAP,
                LOCKED_MAP,
                List.of(
                        store("FairMap"),
                        store("FairMap-onContention").onlyWhenNamed(),
                        store("FairMap-wrap").onlyWhenNamed(),
                        store(Subjects.HASH_MAP),
                        store(Subjects.HASH_MAP).adapted(LOCKED_MAP, FairlyLocked::store)));
    }

    private static Subject<Intake> intake(String name) {
        return Subject.named(Subjects.blockingQueues(), name).adapted(name, Intake::new);
    }

    private static Subject<Store> store(String name) {
        return Subject.named(Subjects.maps(), name).adapted(name, map -> map::put);
    }

    private static Subject<ThreadPoolExecutor> poolOn(String name, Function<Tuning, BlockingQueue<Runnable>> queue) {
        return Subject.of(
                name,
                tuning -> new ThreadPoolExecutor(
                        tuning.threads(), tuning.threads(), 0, TimeUnit.SECONDS, queue.apply(tuning)));
    }

    static <T> List<Subject<T>> family(String peer, String fairPeer, List<Subject<T>> members) {
        return members.stream().map(member -> member.versus(peer, fairPeer)).toList();
    }
}
