package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The heap that a collection or a map retains, its elements apart. */
final class Footprint {
    /** With these, the heap in use after a collection is exactly the live objects. */
    static final List<String> JVM_OPTIONS = List.of("-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0", "-XX:-UseTLAB");

    private static final int INSTANCES = 20_000;

    private Footprint() {}

    static Map<Metric, Double> measure(Supplier<Object> factory, Object[] elements) {
        fill(factory.get(), elements); // loading classes allocates too

        Object[] instances = new Object[INSTANCES];
        try {
            long none = liveBytes();
            Arrays.setAll(instances, index -> factory.get());
            long empty = liveBytes();
            fill(instances[0], elements);
            long full = liveBytes();
            return Map.of(
                    Metric.BYTES_EMPTY,
                    (double) (empty - none) / INSTANCES,
                    Metric.BYTES_PER_ELEMENT,
                    (double) (full - empty) / elements.length);
        } finally {
            Reference.reachabilityFence(instances);
            Reference.reachabilityFence(elements);
        }
    }

    @SuppressWarnings("unchecked") // the container is new, and takes any object
    private static void fill(Object container, Object[] elements) {
        for (Object element : elements) {
            if (container instanceof Map) {
                ((Map<Object, Object>) container).put(element, element);
            } else {
                ((Collection<Object>) container).add(element);
            }
        }
    }

    private static long liveBytes() {
        System.gc();
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
