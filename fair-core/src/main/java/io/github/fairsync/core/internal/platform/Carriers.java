package io.github.fairsync.core.internal.platform;

import org.jspecify.annotations.Nullable;

/** What the library needs of virtual threads, in terms of the Java 17 API. */
public final class Carriers {
    /** Null before Java 21. */
    private static final @Nullable Class<?> VIRTUAL_THREAD = findVirtualThread();

    static {
        if (VIRTUAL_THREAD != null) {
            runPinned(() -> {}); // a class that runs out of heap or stack as it initializes is lost for good
        }
    }

    private Carriers() {}

    private static @Nullable Class<?> findVirtualThread() {
        try {
            return Class.forName("java.lang.VirtualThread", false, Thread.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            return null;
        }
    }

    /** Whether the current thread is a virtual one. */
    public static boolean isVirtual() {
        return Thread.currentThread().getClass() == VIRTUAL_THREAD;
    }

    /**
     * Runs an action during which a virtual thread keeps its carrier, even if it parks. A thread cannot unmount while a
     * native frame is on its stack, and a stack walker calls its function from such a frame.
     */
    public static void runPinned(Runnable action) {
        StackWalker.getInstance().walk(frames -> {
            action.run();
            return frames;
        });
    }
}
