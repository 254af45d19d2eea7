package io.github.fairsync.stress.faults;

import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.testing.Actor.Script;
import java.util.concurrent.FutureTask;

/**
 * A program that prints how many bytes of stack each of {@link Headroom}'s two checks demands once it is hot. Its own
 * recursion must be kept from the compilers, so that those frames have one size.
 */
final class HeadroomProbe {
    private static final int STACK_BYTES = 256 * 1024;

    private static int depth;

    private HeadroomProbe() {}

    public static void main(String[] arguments) throws Exception {
        Script nothing = () -> {};
        Script release = () -> Headroom.requireToRelease();
        Script begin = () -> Headroom.require();
        for (int i = 0; i < 50_000; i++) {
            nothing.run();
            release.run();
            begin.run();
        }
        int bottom = deepest(nothing, STACK_BYTES);
        int releases = deepest(release, STACK_BYTES);
        int begins = deepest(begin, STACK_BYTES);
        // The larger stack comes last, because the system may reuse it for a thread that asks for less.
        double frameBytes = (double) STACK_BYTES / (deepest(nothing, 2 * STACK_BYTES) - bottom);
        System.out.println(Math.round((bottom - releases) * frameBytes));
        System.out.println(Math.round((bottom - begins) * frameBytes));
    }

    /** The greatest depth at which a call succeeds. */
    private static int deepest(Script call, int stackBytes) throws Exception {
        FutureTask<Integer> task = new FutureTask<>(() -> {
            try {
                dive(call, 0);
            } catch (StackOverflowError expected) {
                // The depth is recorded.
            }
            return depth;
        });
        new Thread(null, task, "probe", stackBytes).start();
        return task.get();
    }

    @SuppressWarnings("InfiniteRecursion")
    private static void dive(Script call, int level) throws Exception {
        call.run();
        depth = level;
        dive(call, level + 1);
    }
}
