package io.github.fairsync.collections.internal.pool;

/**
 * The tasks that one worker is running inside each other, because there was no room for them. No other thread touches
 * it.
 *
 * <p>A task may wait for one that it has submitted, in ways that a pool cannot see. So runs nest for as long as the stack
 * allows, and only a reserve is kept for the innermost task. The one way to learn that the reserve is there is to use it.
 */
final class InlineRuns {
    /** Runs nest this deep with no look at the stack, which takes microseconds. */
    private static final int UNCHECKED_DEPTH = 100;

    /** In frames of {@link #descend}: roughly 64 KB when that is compiled, and 180 KB when it is interpreted. */
    private static final int RESERVE = 768;

    private int depth;

    /** Where the stack was found to be short. It is kept until the outermost run ends, since an overflow is slow. */
    private int deepest = Integer.MAX_VALUE;

    /** Whether one more run would leave too little stack. */
    boolean isStackShort() {
        if (depth >= UNCHECKED_DEPTH && depth < deepest && !hasReserve()) {
            deepest = depth;
        }
        return depth >= deepest;
    }

    void run(Runnable task) {
        depth++;
        try {
            task.run();
        } finally {
            if (--depth == 0) {
                deepest = Integer.MAX_VALUE;
            }
        }
    }

    private static boolean hasReserve() {
        try {
            descend(RESERVE, 1, 2, 3, 4, 5, 6, 7, 8);
            return true;
        } catch (StackOverflowError e) {
            return false;
        }
    }

    /** Needs each number after its call, so that no compiler can make the frame small. */
    private static long descend(int frames, long a, long b, long c, long d, long e, long f, long g, long h) {
        if (frames == 0) {
            return a;
        }
        long below = descend(frames - 1, a + b, b + c, c + d, d + e, e + f, f + g, g + h, h + a);
        return (((below * a ^ b) * c ^ d) * e ^ f) * g ^ h;
    }
}
