package io.github.fairsync.stress.subjects;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.classic.ClassicLocks;
import io.github.fairsync.core.classic.ClassicRings;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.Lock;
import java.util.function.IntFunction;

/**
 * The papers' algorithms as subjects, which run only when named. Each method returns the subjects that it is given,
 * followed by the classic ones of that kind.
 */
final class ClassicSubjects {
    private ClassicSubjects() {}

    /** Each ring runs under a {@code FairQueue}. */
    @SafeVarargs
    static List<Subject<Queue<Object>>> afterQueues(Subject<Queue<Object>>... usual) {
        return joined(
                usual,
                List.of(
                        ring("algorithm1", ClassicRings::algorithm1),
                        ring("algorithm2", ClassicRings::algorithm2),
                        ring("fast", ClassicRings::fast),
                        ring("adaptive", ClassicRings::adaptive)));
    }

    /** Peterson's lock serves only two threads, so its name keeps it out of {@code classic-*}. */
    @SafeVarargs
    static List<Subject<Lock>> afterLocks(Subject<Lock>... usual) {
        return joined(
                usual,
                List.of(
                        lock("classic-testAndSet", ClassicLocks::testAndSet),
                        lock("classic-oneBit", ClassicLocks::oneBit),
                        lock("classic-fairTestAndSet", ClassicLocks::fairTestAndSet),
                        lock("classic-fairOneBit", ClassicLocks::fairOneBit),
                        lock("classic-anderson", ClassicLocks::anderson),
                        lock("classic-chenHuang", ClassicLocks::chenHuang),
                        lock("classic-lru", ClassicLocks::lru),
                        lock("classic-boundedLru", ClassicLocks::boundedLru),
                        lock("classic-filter", ClassicLocks::filter),
                        lock("classic-bakery", ClassicLocks::bakery),
                        lock("classic-tournament", ClassicLocks::tournament),
                        lock("Peterson", ClassicSubjects::peterson)));
    }

    @SafeVarargs
    static List<Subject<BlockingQueue<Object>>> afterBlockingQueues(Subject<BlockingQueue<Object>>... usual) {
        Subject<BlockingQueue<Object>> monitor =
                Subject.sized("classic-monitorQueue", threads -> new MonitorQueue<>(Subjects.CAPACITY));
        return joined(usual, List.of(monitor.versus(Subjects.LINKED_BLOCKING, Subjects.FAIR_ARRAY)));
    }

    @SafeVarargs
    static List<Subject<Permits>> afterSemaphores(Subject<Permits>... usual) {
        Subject<Permits> exclusion = Subject.sized("classic-exclusion", ClassicSubjects::exclusion);
        return joined(usual, List.of(exclusion.versus(Subjects.UNFAIR_SEMAPHORE, Subjects.FAIR_SEMAPHORE)));
    }

    private static Subject<Queue<Object>> ring(String name, IntFunction<Ring> ring) {
        return Subject.<Queue<Object>>sized(
                        "classic-" + name, threads -> new FairQueue<>(ring.apply(threads), ring.apply(threads)))
                .versus(Subjects.LINKED_QUEUE, Subjects.FAIR_ARRAY);
    }

    private static Subject<Lock> lock(String name, IntFunction<Lock> factory) {
        return Subject.sized(name, factory).versus(Subjects.UNFAIR_LOCK, Subjects.FAIR_LOCK);
    }

    private static Lock peterson(int threads) {
        if (threads > 2) {
            throw new IllegalArgumentException("Peterson's lock serves two threads; use --threads 1,2");
        }
        return ClassicLocks.peterson();
    }

    private static Permits exclusion(int threads) {
        Lock lock = ClassicLocks.exclusion(threads, Math.min(threads, Tuning.USUAL_PERMITS));
        return new Permits(lock::lock, lock::unlock);
    }

    private static <T> List<Subject<T>> joined(Subject<T>[] usual, List<Subject<T>> classic) {
        List<Subject<T>> all = new ArrayList<>(List.of(usual));
        all.addAll(classic);
        return List.copyOf(all);
    }
}
