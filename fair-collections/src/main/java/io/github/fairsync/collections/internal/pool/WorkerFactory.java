package io.github.fairsync.collections.internal.pool;

import java.security.PrivilegedAction;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Makes the workers of one pool, by default. A worker is started by whichever thread happens to submit, and outlives that
 * thread's request and perhaps its application, so it takes nothing from that thread. Its group and its context class loader
 * are those of the thread that made the pool.
 */
public final class WorkerFactory implements ThreadFactory {
    private static final AtomicInteger POOLS = new AtomicInteger();

    private final String prefix = "fair-pool-" + POOLS.incrementAndGet() + "-thread-";
    private final AtomicInteger workers = new AtomicInteger();
    private final @Nullable ThreadGroup group = Thread.currentThread().getThreadGroup();
    private final @Nullable ClassLoader loader = Thread.currentThread().getContextClassLoader();

    /** Makes the factory of a pool that the current thread is making. */
    public WorkerFactory() {}

    /** Up to JDK 23 a new thread also keeps the class loaders of all the code on its maker's stack, down to this call. */
    @Override
    @SuppressWarnings({"removal", "ThreadPriorityCheck"}) // a new thread would inherit its maker's priority
    public Thread newThread(Runnable loop) {
        String name = prefix + workers.incrementAndGet();
        PrivilegedAction<Thread> making = new PrivilegedAction<>() { // a lambda would be linked on a submitter's stack
                    @Override
                    public Thread run() {
                        return new Thread(group, loop, name, 0, false);
                    }
                };
        Thread worker =
                Runtime.version().feature() < 24 ? java.security.AccessController.doPrivileged(making) : making.run();
        worker.setContextClassLoader(loader);
        worker.setDaemon(false);
        worker.setPriority(Thread.NORM_PRIORITY);
        return worker;
    }
}
