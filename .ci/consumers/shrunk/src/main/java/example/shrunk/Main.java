package example.shrunk;

import io.github.fairsync.core.FairLock;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.Lock;

/**
 * Says whether taking a lock asks for the 8 KB of stack that the stack guard does. Run it with {@code -Xint}, so that
 * the frames of its recursion have one size.
 */
public final class Main {
    private static final int STACK_BYTES = 512 * 1024;

    private static int depth;

    private Main() {}

    public static void main(String[] args) throws Exception {
        Lock lock = new FairLock();
        Runnable nothing = () -> {};
        Runnable locking = () -> {
            lock.lock();
            lock.unlock();
        };
        locking.run();
        int bottom = deepest(nothing, STACK_BYTES);
        int locks = deepest(locking, STACK_BYTES);
        // The larger stack comes last, because the system may reuse it for a thread that asks for less.
        double frameBytes = (double) STACK_BYTES / (deepest(nothing, 2 * STACK_BYTES) - bottom);
        System.out.println((bottom - locks) * frameBytes >= 8_000 ? "guarded" : "not guarded");
    }

    /** Returns the greatest depth at which a call succeeds. */
    private static int deepest(Runnable call, int stackBytes) throws Exception {
        Callable<Integer> probe = () -> {
            try {
                return dive(call, 0);
            } catch (StackOverflowError expected) {
                return depth;
            }
        };
        FutureTask<Integer> task = new FutureTask<>(probe);
        new Thread(null, task, "probe", stackBytes).start();
        return task.get();
    }

    /** The addition keeps an optimizer from turning the recursion into a loop. */
    private static int dive(Runnable call, int level) {
        call.run();
        depth = level;
        return dive(call, level + 1) + 1;
    }
}
