package io.github.fairsync.stress.subjects;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.FairStack;
import io.github.fairsync.collections.adapters.AgronaQueues;
import io.github.fairsync.collections.adapters.JcToolsQueues;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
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
import java.util.function.Supplier;
import org.agrona.concurrent.ManyToManyConcurrentArrayQueue;
import org.eclipse.jetty.util.BlockingArrayQueue;
import org.jctools.queues.atomic.MpmcAtomicArrayQueue;

/**
 * Every subject, by kind. To add one, add a line to its list: {@code queue(name, factory)} for one of ours, or {@code
 * Subject.sized(name, threads -> ...).versus(peer, fairPeer)} for one that needs the number of threads.
 */
public final class Subjects {
    private static final Fairness BYPASS = Fairness.bypass(256);
    private static final Fairness ON_CONTENTION = Fairness.onContention();
    static final int CAPACITY = 1_024;
    static final int PERMITS = 4;

    /** Room for one element from each thread of the largest workload. */
    private static final int ROOMY = 4_096;

    static final String LINKED_QUEUE = "ConcurrentLinkedQueue";
    private static final String LINKED_DEQUE = "ConcurrentLinkedDeque";
    static final String LINKED_BLOCKING = "LinkedBlockingQueue";
    static final String FAIR_ARRAY = "ArrayBlockingQueue-fair";
    private static final String JCTOOLS = "JCTools-mpmc";
    private static final String AGRONA = "Agrona-mpmc";
    static final String UNFAIR_LOCK = "ReentrantLock";
    static final String FAIR_LOCK = "ReentrantLock-fair";
    static final String UNFAIR_SEMAPHORE = "Semaphore";
    static final String FAIR_SEMAPHORE = "Semaphore-fair";
    private static final String HASH_MAP = "ConcurrentHashMap";
    private static final String SKIP_LIST = "ConcurrentSkipListMap";
    private static final String ATOMIC_REFERENCE = "AtomicReference";
    private static final String JETTY_QUEUE = "BlockingArrayQueue";

    private Subjects() {}

    public static List<Subject<Queue<Object>>> queues() {
        return ClassicSubjects.afterQueues(
                queue("FairQueue", FairQueue::new),
                queue("FairQueue-bypass256", () -> new FairQueue<>(BYPASS)),
                queue("FairQueue-onContention", () -> new FairQueue<>(ON_CONTENTION)),
                queue(LINKED_QUEUE, ConcurrentLinkedQueue::new),
                queue(FAIR_ARRAY, () -> new ArrayBlockingQueue<>(ROOMY, true)),
                stack("FairStack", FairStack::new),
                stack("FairStack-onContention", () -> new FairStack<>(ON_CONTENTION))
                        .onlyWhenNamed(),
                stack(LINKED_DEQUE, () -> Collections.asLifoQueue(new ConcurrentLinkedDeque<>())),
                adapter("FairJCTools-mpmc", JCTOOLS, () -> JcToolsQueues.manyToMany(ROOMY)),
                queue(JCTOOLS, () -> new MpmcAtomicArrayQueue<>(ROOMY)),
                adapter("FairAgrona-mpmc", AGRONA, () -> AgronaQueues.manyToMany(ROOMY)),
                queue(AGRONA, () -> new ManyToManyConcurrentArrayQueue<>(ROOMY)));
    }

    public static List<Subject<Ring>> rings() {
        return List.of(Subject.of("Ring", Ring::create), Subject.of("Ring-bypass256", () -> Ring.create(BYPASS)));
    }

    public static List<Subject<Lock>> locks() {
        return ClassicSubjects.afterLocks(
                lock("FairLock", FairLock::new),
                lock("FairLock-bypass256", () -> new FairLock(BYPASS)),
                lock("FairLock-around", () -> FairLock.around(new ReentrantLock()))
                        .onlyWhenNamed(),
                lock(UNFAIR_LOCK, ReentrantLock::new),
                lock(FAIR_LOCK, () -> new ReentrantLock(true)));
    }

    public static List<Subject<BlockingQueue<Object>>> blockingQueues() {
        return ClassicSubjects.afterBlockingQueues(
                blockingQueue("FairBlockingQueue", () -> new FairBlockingQueue<>(CAPACITY)),
                blockingQueue("FairBlockingQueue-bypass256", () -> new FairBlockingQueue<>(CAPACITY, BYPASS)),
                blockingQueue(LINKED_BLOCKING, () -> new LinkedBlockingQueue<>(CAPACITY)),
                blockingQueue(FAIR_ARRAY, () -> new ArrayBlockingQueue<>(CAPACITY, true)));
    }

    public static List<Subject<Permits>> semaphores() {
        return ClassicSubjects.afterSemaphores(
                semaphore("FairSemaphore", () -> Permits.of(new FairSemaphore(PERMITS))),
                semaphore("FairSemaphore-bypass256", () -> Permits.of(new FairSemaphore(PERMITS, BYPASS))),
                semaphore(UNFAIR_SEMAPHORE, () -> Permits.of(new Semaphore(PERMITS))),
                semaphore(FAIR_SEMAPHORE, () -> Permits.of(new Semaphore(PERMITS, true))));
    }

    public static List<Subject<ConcurrentMap<Object, Object>>> maps() {
        return List.of(
                map("FairMap", FairMap::new),
                map("FairMap-onContention", () -> new FairMap<>(ON_CONTENTION)),
                map("FairMap-wrap", () -> FairMap.wrap(new ConcurrentHashMap<>())),
                map(HASH_MAP, ConcurrentHashMap::new),
                map(SKIP_LIST, ConcurrentSkipListMap::new));
    }

    public static List<Subject<Updater>> updaters() {
        return List.of(
                updater("FairReference", ATOMIC_REFERENCE, () -> new FairReference<>(0L)::updateAndGet),
                updater(
                        "FairReference-onContention",
                        ATOMIC_REFERENCE,
                        () -> new FairReference<>(0L, ON_CONTENTION)::updateAndGet),
                updater(ATOMIC_REFERENCE, ATOMIC_REFERENCE, () -> new AtomicReference<>(0L)::updateAndGet),
                updater("FairMap", SKIP_LIST, () -> Updater.ofEntry(new FairMap<>())),
                updater("FairMap-wrap", SKIP_LIST, () -> Updater.ofEntry(FairMap.wrap(new ConcurrentSkipListMap<>()))),
                updater(SKIP_LIST, SKIP_LIST, () -> Updater.ofEntry(new ConcurrentSkipListMap<>())));
    }

    /** Returns queues for Jetty's thread pool. */
    public static List<Subject<BlockingQueue<Runnable>>> jobQueues() {
        return List.of(
                jobQueue("FairBlockingQueue", FairBlockingQueue::new), jobQueue(JETTY_QUEUE, BlockingArrayQueue::new));
    }

    /** Returns the collections and maps whose memory is measured. */
    public static List<Subject<Object>> containers() {
        return List.of(
                container("FairQueue", LINKED_QUEUE, FairQueue::new),
                container(LINKED_QUEUE, LINKED_QUEUE, ConcurrentLinkedQueue::new),
                container("FairBlockingQueue", LINKED_BLOCKING, FairBlockingQueue::new),
                container(LINKED_BLOCKING, LINKED_BLOCKING, LinkedBlockingQueue::new),
                container("FairStack", LINKED_DEQUE, FairStack::new),
                container(LINKED_DEQUE, LINKED_DEQUE, ConcurrentLinkedDeque::new),
                container("FairMap", HASH_MAP, FairMap::new),
                container(HASH_MAP, HASH_MAP, ConcurrentHashMap::new));
    }

    private static Subject<Queue<Object>> queue(String name, Supplier<Queue<Object>> factory) {
        return Subject.of(name, factory).versus(LINKED_QUEUE, FAIR_ARRAY);
    }

    private static Subject<Queue<Object>> stack(String name, Supplier<Queue<Object>> factory) {
        return Subject.of(name, factory).versus(LINKED_DEQUE);
    }

    private static Subject<Queue<Object>> adapter(String name, String base, Supplier<Queue<Object>> factory) {
        return Subject.of(name, factory).versus(base, FAIR_ARRAY);
    }

    private static Subject<Lock> lock(String name, Supplier<Lock> factory) {
        return Subject.of(name, factory).versus(UNFAIR_LOCK, FAIR_LOCK);
    }

    private static Subject<BlockingQueue<Object>> blockingQueue(String name, Supplier<BlockingQueue<Object>> factory) {
        return Subject.of(name, factory).versus(LINKED_BLOCKING, FAIR_ARRAY);
    }

    private static Subject<Permits> semaphore(String name, Supplier<Permits> factory) {
        return Subject.of(name, factory).versus(UNFAIR_SEMAPHORE, FAIR_SEMAPHORE);
    }

    private static Subject<ConcurrentMap<Object, Object>> map(
            String name, Supplier<ConcurrentMap<Object, Object>> factory) {
        return Subject.of(name, factory).versus(HASH_MAP);
    }

    private static Subject<Updater> updater(String name, String peer, Supplier<Updater> factory) {
        return Subject.of(name, factory).versus(peer);
    }

    private static Subject<BlockingQueue<Runnable>> jobQueue(String name, Supplier<BlockingQueue<Runnable>> factory) {
        return Subject.of(name, factory).versus(JETTY_QUEUE);
    }

    private static Subject<Object> container(String name, String peer, Supplier<Object> factory) {
        return Subject.of(name, factory).versus(peer);
    }
}
