package io.github.fairsync.stress.subjects;

import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.core.FairLock;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.locks.ReentrantLock;

/** The subjects of the workloads that are whole programs: our classes, the JDK's unfair ones, and its fair ones. */
public final class ProgramSubjects {
    static final String UNFAIR = "JDK";
    private static final String FAIR = "JDK-fair";

    /** The JDK's only fair queue is bounded. This is far more than its producers can offer between two drains. */
    private static final int FAIR_CAPACITY = 1 << 20;

    private ProgramSubjects() {}

    public static List<Subject<Parts>> parts() {
        return PacedSubjects.family(
                UNFAIR,
                FAIR,
                List.of(
                        Subject.of(
                                "fairsync",
                                tuning -> new Parts(
                                        () -> new FairLock(tuning.strict()),
                                        new FairQueue<>(tuning.strict()),
                                        counters(new FairMap<>(tuning.strict())))),
                        Subject.of(
                                UNFAIR,
                                tuning -> new Parts(
                                        ReentrantLock::new,
                                        new ConcurrentLinkedQueue<>(),
                                        counters(new ConcurrentHashMap<>()))),
                        Subject.of(
                                FAIR,
                                tuning -> new Parts(
                                        () -> new ReentrantLock(true),
                                        new ArrayBlockingQueue<>(FAIR_CAPACITY, true),
                                        FairlyLocked.store(counters(new ConcurrentHashMap<>()))))));
    }

    private static Store counters(ConcurrentMap<Object, Long> map) {
        return (key, amount) -> map.merge(key, (Long) amount, Long::sum);
    }
}
