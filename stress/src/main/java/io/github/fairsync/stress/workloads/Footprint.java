package io.github.fairsync.stress.workloads;

import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.stress.report.Metric;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.Supplier;

/** The heap that an object retains, its elements apart: when new, when small and used, and for each element. */
final class Footprint {
    private static final int NEW_INSTANCES = 20_000;
    private static final int SMALL_INSTANCES = 100_000;
    private static final Object[] FEW = {0, 1, 2};

    private Footprint() {}

    /** With these, the heap in use after a collection is exactly the live objects. */
    static List<String> jvmOptions(int elements) {
        long megabytes = 2_048 + ((160L * elements) >> 20);
        return List.of(
                "-Xms256m", "-Xmx" + megabytes + "m", "-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0", "-XX:-UseTLAB");
    }

    static Map<Metric, Double> measure(Supplier<Object> factory, Object[] elements) {
        use(factory.get(), elements); // loading classes allocates too

        Map<Metric, Double> figures = new EnumMap<>(Metric.class);
        figures.put(Metric.BYTES_EMPTY, bytesEach(NEW_INSTANCES, factory));
        figures.put(Metric.BYTES_SMALL, bytesEach(SMALL_INSTANCES, () -> use(factory.get(), FEW)));
        Object container = factory.get();
        if (container instanceof Map || container instanceof Collection) {
            double bytes = bytesEach(1, () -> use(container, elements));
            figures.put(Metric.BYTES_PER_ELEMENT, bytes / elements.length);
        }
        return figures;
    }

    private static double bytesEach(int count, Supplier<Object> factory) {
        Object[] instances = new Object[count];
        try {
            long before = liveBytes();
            Arrays.setAll(instances, index -> factory.get());
            return (double) (liveBytes() - before) / count;
        } finally {
            Reference.reachabilityFence(instances);
            Reference.reachabilityFence(factory);
        }
    }

    /** Adds the elements to a container, and takes and releases anything else once for each. */
    @SuppressWarnings({"unchecked", "LockNotBeforeTry"}) // a container is new, and takes any object
    private static Object use(Object instance, Object[] elements) {
        for (Object element : elements) {
            if (instance instanceof Lock lock) {
                lock.lock();
                lock.unlock();
            } else if (instance instanceof ReadWriteLock sides) {
                use(sides.readLock(), new Object[] {element});
                use(sides.writeLock(), new Object[] {element});
            } else if (instance instanceof FairSemaphore semaphore) {
                semaphore.acquireUninterruptibly();
                semaphore.release();
            } else if (instance instanceof Semaphore semaphore) {
                semaphore.acquireUninterruptibly();
                semaphore.release();
            } else if (instance instanceof Map) {
                ((Map<Object, Object>) instance).put(element, element);
            } else {
                ((Collection<Object>) instance).add(element);
            }
        }
        return instance;
    }

    private static long liveBytes() {
        System.gc();
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
