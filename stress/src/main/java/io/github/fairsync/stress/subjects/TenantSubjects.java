package io.github.fairsync.stress.subjects;

import io.github.fairsync.collections.FairExecutors;
import io.github.fairsync.collections.KeyedThreadPool;
import java.util.List;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.UnaryOperator;

/**
 * The subjects of the workloads in which {@linkplain Tenant tenants} share workers or permits. To add a keyed pool with
 * other options, add {@code keyed(name, options -> ...)} to its list.
 */
public final class TenantSubjects {
    private TenantSubjects() {}

    /** Returns the pools whose division of their workers' time is measured. */
    public static List<Subject<ThreadPoolExecutor>> sharingPools() {
        return PacedSubjects.family(
                Subjects.LINKED_BLOCKING,
                "",
                List.of(keyed(PacedSubjects.KEYED_POOL, options -> options), plainPool()));
    }

    /** Returns the pools that are given more than they can do. They may reject tasks. */
    public static List<Subject<ThreadPoolExecutor>> overloadedPools() {
        return PacedSubjects.family(
                Subjects.LINKED_BLOCKING,
                "",
                List.of(keyed(PacedSubjects.KEYED_POOL, options -> options), plainPool()));
    }

    /** Returns semaphores for tenants. Their peer is the JDK's fair one, since its unfair one starves waiters. */
    public static List<Subject<KeyedPermits>> semaphores() {
        return PacedSubjects.family(
                Subjects.FAIR_SEMAPHORE, "", List.of(unkeyed("FairSemaphore"), unkeyed(Subjects.FAIR_SEMAPHORE)));
    }

    private static Subject<ThreadPoolExecutor> keyed(String name, UnaryOperator<KeyedThreadPool.Options> change) {
        return Subject.of(
                name,
                tuning -> FairExecutors.newKeyedThreadPool(
                        tuning.threads(),
                        change.apply(KeyedThreadPool.options()
                                .fairness(tuning.strict())
                                .weights(key -> ((Tenant) key).weight()))));
    }

    private static Subject<ThreadPoolExecutor> plainPool() {
        return Subject.named(PacedSubjects.pools(), Subjects.LINKED_BLOCKING);
    }

    private static Subject<KeyedPermits> unkeyed(String name) {
        return Subject.named(Subjects.semaphores(), name).adapted(name, permits -> tenant -> {
            permits.acquire().run();
            return permits.release();
        });
    }
}
