package io.github.fairsync.stress.soak;

/** Mixed use of one long-lived instance of a class. Anything that a drill throws is a fault. */
interface Drill {
    /**
     * Makes a few calls and checks their results. Many threads do this at once. A step gives back all that it takes, so
     * the threads can finish a round with no outside help, and one that cannot has lost its wake-up.
     */
    void step(Lane lane);

    /** Checks the instance between rounds, while no thread is using it. */
    void audit() throws InterruptedException;

    default int mostLanes() {
        return Lane.MOST;
    }

    static void check(boolean condition, String fault) {
        if (!condition) {
            throw new AssertionError(fault);
        }
    }

    static void checkCount(long actual, long expected, String what) {
        if (actual != expected) {
            String fault = actual < expected ? "lost" : "duplicated";
            throw new AssertionError(fault + " " + what + ": expected " + expected + " but found " + actual);
        }
    }
}
