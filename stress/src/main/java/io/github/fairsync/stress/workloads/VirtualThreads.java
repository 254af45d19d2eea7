package io.github.fairsync.stress.workloads;

import java.util.concurrent.ThreadFactory;

/** Reaches virtual threads by reflection, because the jar targets Java 17. */
final class VirtualThreads {
    private VirtualThreads() {}

    static ThreadFactory factory() {
        try {
            Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
            return (ThreadFactory) Class.forName("java.lang.Thread$Builder")
                    .getMethod("factory")
                    .invoke(builder);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("this JVM has no virtual threads", e);
        }
    }
}
