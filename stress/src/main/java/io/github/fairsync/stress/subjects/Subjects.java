package io.github.fairsync.stress.subjects;

import com.ibm.asyncutil.locks.FairAsyncSemaphore;
import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.FairSet;
import io.github.fairsync.collections.FairStack;
import io.github.fairsync.collections.FairWorkQueue;
import io.github.fairsync.collections.adapters.AgronaQueues;
import io.github.fairsync.collections.adapters.JcToolsQueues;
import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import io.github.fairsync.collections.nonblocking.HarrisList;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairReadWriteLock;
import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.stream.Stream;
import org.agrona.concurrent.ManyToManyConcurrentArrayQueue;
import org.eclipse.jetty.util.BlockingArrayQueue;
import org.jctools.queues.atomic.MpmcAtomicArrayQueue;

/**
 * The subjects, by kind. To add one, add a line to its list: {@code queue(name, factory)} for one of ours, or {@code
 * Subject.sized(name, threads -> ...).versus(peer, fairPeer)} for one that needs the number of threads.
 */
public final class Subjects {
    static final int CAPACITY = 1_024;

    /** Room for one element from each of several thousand threads. */
    private static final int ROOMY = 4_096;

    static final String LINKED_QUEUE = "ConcurrentLinkedQueue";
    static final String LINKED_DEQUE = "ConcurrentLinkedDeque";
    static final String LINKED_BLOCKING = "LinkedBlockingQueue";
    static final String FAIR_ARRAY = "ArrayBlockingQueue-fair";
    private static final String JCTOOLS = "JCTools-mpmc";
    private static final String AGRONA = "Agrona-mpmc";
    static final String UNFAIR_LOCK = "ReentrantLock";
    static final String READ_WRITE = "ReentrantReadWriteLock";
    static final String FAIR_LOCK = "ReentrantLock-fair";
    static final String UNFAIR_SEMAPHORE = "Semaphore";
    static final String FAIR_SEMAPHORE = "Semaphore-fair";
    private static final String ASYNC_SEMAPHORE = "asyncutil";
    static final String HASH_MAP = "ConcurrentHashMap";
    private static final String HARRIS_MAP = "HarrisHashMap";
    private static final String HARRIS_LIST = "HarrisList";
    private static final String SKIP_LIST = "ConcurrentSkipListMap";
    static final String ATOMIC_REFERENCE = "AtomicReference";
    private static final String JETTY_QUEUE = "BlockingArrayQueue";

    private Subjects() {}

    public static List<Subject<Queue<Object>>> queues() {
        return ClassicSubjects.afterQueues(
                queue("FairQueue", tuning -> new FairQueue<>(tuning.strict())),
                queue("FairQueue-bypass256", tuning -> new FairQueue<>(tuning.bypass256())),
                queue("FairQueue-onContention", tuning -> new FairQueue<>(tuning.onContention())),
                queue("FairQueue-helping", tuning -> new FairQueue<>(Fairness.helping())),
                queue(LINKED_QUEUE, tuning -> new ConcurrentLinkedQueue<>()),
                queue(FAIR_ARRAY, tuning -> new ArrayBlockingQueue<>(Math.max(ROOMY, tuning.threads()), true)),
                stack("FairStack", tuning -> new FairStack<>(tuning.strict())),
                stack("FairStack-onContention", tuning -> new FairStack<>(tuning.onContention()))
                        .onlyWhenNamed(),
                stack(LINKED_DEQUE, tuning -> Collections.asLifoQueue(new ConcurrentLinkedDeque<>())),
                adapter("FairJCTools-mpmc", JCTOOLS, tuning -> JcToolsQueues.manyToMany(ROOMY, tuning.strict())),
                queue(JCTOOLS, tuning -> new MpmcAtomicArrayQueue<>(ROOMY)),
                adapter("FairAgrona-mpmc", AGRONA, tuning -> AgronaQueues.manyToMany(ROOMY, tuning.strict())),
                queue(AGRONA, tuning -> new ManyToManyConcurrentArrayQueue<>(ROOMY)));
    }

    public static List<Subject<Ring>> rings() {
        return List.of(
                Subject.of("Ring", tuning -> Ring.create(tuning.strict())),
                Subject.of("Ring-bypass256", tuning -> Ring.create(tuning.bypass256())));
    }

    public static List<Subject<Lock>> locks() {
        return ClassicSubjects.afterLocks(
                lock("FairLock", tuning -> new FairLock(tuning.strict())),
                lock("FairLock-bypass256", tuning -> new FairLock(tuning.bypass256())),
                lock("FairLock-around", tuning -> FairLock.around(new ReentrantLock()))
                        .onlyWhenNamed(),
                lock(UNFAIR_LOCK, tuning -> new ReentrantLock()),
                lock(FAIR_LOCK, tuning -> new ReentrantLock(true)));
    }

    public static List<Subject<BlockingQueue<Object>>> blockingQueues() {
        return ClassicSubjects.afterBlockingQueues(
                blockingQueue("FairBlockingQueue", tuning -> new FairBlockingQueue<>(CAPACITY, tuning.strict())),
                blockingQueue(
                        "FairBlockingQueue-bypass256", tuning -> new FairBlockingQueue<>(CAPACITY, tuning.bypass256())),
                blockingQueue(LINKED_BLOCKING, tuning -> new LinkedBlockingQueue<>(CAPACITY)),
                blockingQueue(FAIR_ARRAY, tuning -> new ArrayBlockingQueue<>(CAPACITY, true)));
    }

    public static List<Subject<Permits>> semaphores() {
        return ClassicSubjects.afterSemaphores(
                semaphore("FairSemaphore", tuning -> Permits.of(new FairSemaphore(tuning.permits(), tuning.strict()))),
                semaphore(
                        "FairSemaphore-bypass256",
                        tuning -> Permits.of(new FairSemaphore(tuning.permits(), tuning.bypass256()))),
                semaphore(
                                "FairSemaphore-helping",
                                tuning -> Permits.of(new FairSemaphore(tuning.permits(), Fairness.helping())))
                        .onlyWhenNamed(),
                semaphore(UNFAIR_SEMAPHORE, tuning -> Permits.of(new Semaphore(tuning.permits()))),
                semaphore(FAIR_SEMAPHORE, tuning -> Permits.of(new Semaphore(tuning.permits(), true))));
    }

    /** Returns semaphores whose acquisition returns at once, and leaves a callback to run when it is granted. */
    public static List<Subject<Permits>> asyncSemaphores() {
        return List.of(
                asyncSemaphore(
                        "FairSemaphore-async",
                        tuning -> Permits.ofFutures(new FairSemaphore(tuning.permits(), tuning.strict()))),
                asyncSemaphore(
                        "FairSemaphore-async-helping",
                        tuning -> Permits.ofFutures(new FairSemaphore(tuning.permits(), Fairness.helping()))),
                asyncSemaphore(ASYNC_SEMAPHORE, tuning -> Permits.ofFutures(new FairAsyncSemaphore(tuning.permits()))));
    }

    /** Returns the semaphores of both kinds that can have any number of permits. */
    public static List<Subject<Permits>> plentifulSemaphores() {
        return Stream.concat(
                        semaphores().stream().filter(subject -> subject.name().matches("(Fair)?Semaphore.*")),
                        asyncSemaphores().stream())
                .toList();
    }

    public static List<Subject<ConcurrentMap<Object, Object>>> maps() {
        return List.of(
                map("FairMap", tuning -> new FairMap<>(tuning.strict())),
                map("FairMap-onContention", tuning -> new FairMap<>(tuning.onContention())),
                map("FairMap-wrap", tuning -> FairMap.wrap(new ConcurrentHashMap<>(), tuning.strict())),
                map(HASH_MAP, tuning -> new ConcurrentHashMap<>()),
                map(SKIP_LIST, tuning -> new ConcurrentSkipListMap<>()),
                map("FairMap-wrap-harris", tuning -> FairMap.wrap(new HarrisHashMap<>(), tuning.strict()))
                        .versus(HARRIS_MAP),
                map(HARRIS_MAP, tuning -> new HarrisHashMap<>()).versus(HARRIS_MAP));
    }

    public static List<Subject<Set<Integer>>> sets() {
        return List.of(
                set("FairSet", tuning -> new FairSet<>(tuning.strict())),
                set(HARRIS_LIST, tuning -> new HarrisList<Integer>(Comparator.naturalOrder())));
    }

    public static List<Subject<Updater>> updaters() {
        return List.of(
                updater(
                        "FairReference",
                        ATOMIC_REFERENCE,
                        tuning -> new FairReference<>(0L, tuning.strict())::updateAndGet),
                updater(
                        "FairReference-onContention",
                        ATOMIC_REFERENCE,
                        tuning -> new FairReference<>(0L, tuning.onContention())::updateAndGet),
                updater(ATOMIC_REFERENCE, ATOMIC_REFERENCE, tuning -> new AtomicReference<>(0L)::updateAndGet),
                updater("FairMap", SKIP_LIST, tuning -> Updater.ofEntry(new FairMap<>(tuning.strict()))),
                updater(
                        "FairMap-wrap",
                        SKIP_LIST,
                        tuning -> Updater.ofEntry(FairMap.wrap(new ConcurrentSkipListMap<>(), tuning.strict()))),
                updater(SKIP_LIST, SKIP_LIST, tuning -> Updater.ofEntry(new ConcurrentSkipListMap<>())));
    }

    /** Returns queues for Jetty's thread pool. */
    public static List<Subject<BlockingQueue<Runnable>>> jobQueues() {
        return List.of(
                jobQueue("FairWorkQueue", Subjects::workQueue),
                jobQueue("FairBlockingQueue", tuning -> new FairBlockingQueue<>(Integer.MAX_VALUE, tuning.strict())),
                jobQueue(JETTY_QUEUE, tuning -> new BlockingArrayQueue<>()));
    }

    static <E> BlockingQueue<E> workQueue(Tuning tuning) {
        return FairWorkQueue.<E>builder().fairness(tuning.strict()).build();
    }

    /** Returns the classes whose memory is measured. */
    public static List<Subject<Object>> containers() {
        return List.of(
                container("FairQueue", LINKED_QUEUE, tuning -> new FairQueue<>(tuning.strict())),
                container("FairQueue-helping", LINKED_QUEUE, tuning -> new FairQueue<>(Fairness.helping())),
                container(LINKED_QUEUE, LINKED_QUEUE, tuning -> new ConcurrentLinkedQueue<>()),
                container(
                        "FairBlockingQueue",
                        LINKED_BLOCKING,
                        tuning -> new FairBlockingQueue<>(Integer.MAX_VALUE, tuning.strict())),
                container(LINKED_BLOCKING, LINKED_BLOCKING, tuning -> new LinkedBlockingQueue<>()),
                container("FairStack", LINKED_DEQUE, tuning -> new FairStack<>(tuning.strict())),
                container(LINKED_DEQUE, LINKED_DEQUE, tuning -> new ConcurrentLinkedDeque<>()),
                container("FairMap", HASH_MAP, tuning -> new FairMap<>(tuning.strict())),
                container(HASH_MAP, HASH_MAP, tuning -> new ConcurrentHashMap<>()),
                container("FairLock", UNFAIR_LOCK, tuning -> new FairLock(tuning.strict())),
                container(UNFAIR_LOCK, UNFAIR_LOCK, tuning -> new ReentrantLock()),
                container("FairReadWriteLock", READ_WRITE, tuning -> new FairReadWriteLock(tuning.strict())),
                container(READ_WRITE, READ_WRITE, tuning -> new ReentrantReadWriteLock()),
                container(
                        "FairSemaphore",
                        UNFAIR_SEMAPHORE,
                        tuning -> new FairSemaphore(tuning.permits(), tuning.strict())),
                container(UNFAIR_SEMAPHORE, UNFAIR_SEMAPHORE, tuning -> new Semaphore(tuning.permits())));
    }

    private static Subject<Queue<Object>> queue(String name, Function<Tuning, Queue<Object>> factory) {
        return Subject.of(name, factory).versus(LINKED_QUEUE, FAIR_ARRAY);
    }

    private static Subject<Queue<Object>> stack(String name, Function<Tuning, Queue<Object>> factory) {
        return Subject.of(name, factory).versus(LINKED_DEQUE);
    }

    private static Subject<Queue<Object>> adapter(String name, String base, Function<Tuning, Queue<Object>> factory) {
        return Subject.of(name, factory).versus(base, FAIR_ARRAY);
    }

    private static Subject<Lock> lock(String name, Function<Tuning, Lock> factory) {
        return Subject.of(name, factory).versus(UNFAIR_LOCK, FAIR_LOCK);
    }

    private static Subject<BlockingQueue<Object>> blockingQueue(
            String name, Function<Tuning, BlockingQueue<Object>> factory) {
        return Subject.of(name, factory).versus(LINKED_BLOCKING, FAIR_ARRAY);
    }

    private static Subject<Permits> semaphore(String name, Function<Tuning, Permits> factory) {
        return Subject.of(name, factory).versus(UNFAIR_SEMAPHORE, FAIR_SEMAPHORE);
    }

    private static Subject<Permits> asyncSemaphore(String name, Function<Tuning, Permits> factory) {
        return Subject.of(name, factory).versus(ASYNC_SEMAPHORE);
    }

    private static Subject<ConcurrentMap<Object, Object>> map(
            String name, Function<Tuning, ConcurrentMap<Object, Object>> factory) {
        return Subject.of(name, factory).versus(HASH_MAP);
    }

    private static Subject<Set<Integer>> set(String name, Function<Tuning, Set<Integer>> factory) {
        return Subject.of(name, factory).versus(HARRIS_LIST);
    }

    private static Subject<Updater> updater(String name, String peer, Function<Tuning, Updater> factory) {
        return Subject.of(name, factory).versus(peer);
    }

    private static Subject<BlockingQueue<Runnable>> jobQueue(
            String name, Function<Tuning, BlockingQueue<Runnable>> factory) {
        return Subject.of(name, factory).versus(JETTY_QUEUE);
    }

    private static Subject<Object> container(String name, String peer, Function<Tuning, Object> factory) {
        return Subject.of(name, factory).versus(peer);
    }
}
