package io.github.fairsync.stress.subjects;

import io.github.fairsync.collections.FairExecutors;
import io.github.fairsync.collections.KeyedSemaphore;
import io.github.fairsync.collections.KeyedThreadPool;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.UnaryOperator;

/**
 * The subjects of the workloads in which {@linkplain Tenant tenants} share workers or permits. To add a keyed pool with
 * other options, add {@code keyed(name, options -> ...)} to its list.
 */
public final class TenantSubjects {
    /** The workload's deadline of 100 ms, less a task's 10 ms and as much again for the scheduler. */
    private static final Duration MAX_QUEUE_TIME = Duration.ofMillis(80);

    private TenantSubjects() {}

    /** Returns the pools whose division of their workers' time is measured. */
    public static List<Subject<ThreadPoolExecutor>> sharingPools() {
        return PacedSubjects.family(
                Subjects.LINKED_BLOCKING,
                "",
                List.of(
                        keyed(PacedSubjects.KEYED_POOL, options -> options),
                        keyed(PacedSubjects.KEYED_POOL + "-countTasks", KeyedThreadPool.Options::countTasks),
                        plainPool()));
    }

    /** Returns the pools that are given more than they can do. They may reject tasks. */
    public static List<Subject<ThreadPoolExecutor>> overloadedPools() {
        return PacedSubjects.family(
                Subjects.LINKED_BLOCKING,
                "",
                List.of(
                        keyed(
                                PacedSubjects.KEYED_POOL + "-maxQueueTime",
                                options -> options.maxQueueTime(MAX_QUEUE_TIME)),
                        keyed(PacedSubjects.KEYED_POOL, options -> options),
                        plainPool()));
    }

    /** Returns semaphores for tenants. Their peer is the JDK's fair one, since its unfair one starves waiters. */
    public static List<Subject<KeyedPermits>> semaphores() {
        return PacedSubjects.family(
                Subjects.FAIR_SEMAPHORE,
                "",
                List.of(keyedSemaphore(), unkeyed("FairSemaphore"), unkeyed(Subjects.FAIR_SEMAPHORE)));
    }

    private static Subject<ThreadPoolExecutor> keyed(String name, UnaryOperator<KeyedThreadPool.Options> change) {
        return Subject.of(
                name,
                tuning -> FairExecutors.newKeyedThreadPool(
                        tuning.threads(),
                        change.apply(KeyedThreadPool.options()
                                .fairness(tuning.strict())
                                .weights(Tenant::weight))));
    }

    private static Subject<ThreadPoolExecutor> plainPool() {
        return Subject.named(PacedSubjects.pools(), Subjects.LINKED_BLOCKING);
    }

    private static Subject<KeyedPermits> keyedSemaphore() {
        return Subject.of("KeyedSemaphore", tuning -> {
            KeyedSemaphore<Tenant> semaphore = KeyedSemaphore.<Tenant>builder(tuning.permits())
                    .weights(Tenant::weight)
                    .build();
            return tenant -> semaphore.acquire(tenant)::close;
        });
    }

    private static Subject<KeyedPermits> unkeyed(String name) {
        return Subject.named(Subjects.semaphores(), name).adapted(name, permits -> tenant -> {
            permits.acquire().run();
            return permits.release();
        });
    }
}
