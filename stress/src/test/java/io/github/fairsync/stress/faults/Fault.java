package io.github.fairsync.stress.faults;

import io.github.fairsync.testing.Actor.Script;

/** A shortage that makes a call fail at its first need, then at its next, and so on until the call succeeds. */
interface Fault {
    /** Repeats a call until it succeeds, and returns how often it failed. */
    int inflict(Script call) throws Exception;

    /** Runs another thread's call, which the shortage may hit too. */
    default void endure(Script call) throws Exception {
        call.run();
    }

    /** Relents a little, for a call that waits out the shortage. */
    default void ease() {}

    /** Ends the shortage. */
    default void lift() {}

    /** Recurses until the stack overflows, and then tries the call in each frame on the way back. */
    final class DeepStack implements Fault {
        private int failures;

        @Override
        public int inflict(Script call) throws Exception {
            failures = 0;
            Checks.that(dive(call), "the call succeeds with the whole stack");
            return failures;
        }

        @SuppressWarnings("InfiniteRecursion")
        private boolean dive(Script call) throws Exception {
            try {
                if (dive(call)) {
                    return true;
                }
            } catch (StackOverflowError bottom) {
                // This is the deepest frame.
            }
            try {
                call.run();
                return true;
            } catch (StackOverflowError | InternalError e) { // the JDK wraps an overflow while it links a lambda
                failures++;
                return false;
            }
        }
    }

    /** Fills the heap to the last object, and frees a little after each failure. */
    final class FullHeap implements Fault {
        private static final int[] SIZES = {1 << 16, 1 << 11, 1 << 6, 1, 1};

        /** Failures that each free one smallest object. After them each frees twice as much as the last. */
        private static final int FINE_STEPS = 8;

        /** A stack, linked through the first slot of each array. */
        private Object[] ballast;

        private Object[] crumbs;

        @Override
        public int inflict(Script call) throws Exception {
            fill();
            return repeat(call);
        }

        @Override
        public void endure(Script call) throws Exception {
            repeat(call);
        }

        @Override
        public void ease() {
            free(1);
        }

        @Override
        public synchronized void lift() {
            ballast = null;
            crumbs = null;
        }

        private synchronized void fill() {
            for (int i = 0; i < 4096; i++) {
                crumbs = new Object[] {crumbs};
            }
            for (int size : SIZES) {
                try {
                    while (true) {
                        Object[] more = new Object[size];
                        more[0] = ballast;
                        ballast = more;
                    }
                } catch (OutOfMemoryError full) {
                    // Go on with a smaller size.
                }
            }
        }

        private int repeat(Script call) throws Exception {
            for (int failures = 0; ; failures++) {
                try {
                    call.run();
                    return failures;
                } catch (OutOfMemoryError | InternalError e) { // the JDK wraps the error while it links a lambda
                    free(failures < FINE_STEPS ? 1 : 2 << (failures - FINE_STEPS));
                }
            }
        }

        private synchronized void free(int objects) {
            for (int i = 0; i < objects && crumbs != null; i++) {
                crumbs = (Object[]) crumbs[0];
            }
            if (crumbs == null) {
                ballast = null;
            }
        }
    }
}
