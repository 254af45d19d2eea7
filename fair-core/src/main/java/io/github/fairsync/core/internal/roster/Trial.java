package io.github.fairsync.core.internal.roster;

/** When the {@link Throttle} may next try one kind of change. Only the thread that is deciding may call these methods. */
final class Trial {
    /** Periods until a failed trial is repeated: at least the first, and the second more for losing a whole period. */
    static final int LEAST_WAIT = 4;

    private static final int WAIT_FOR_LOSS = 50;

    /** Periods until this may be tried; -1 once it is overdue. */
    int wait;

    /** The longest wait after the next failure. One failure may be noise, so it starts short. */
    private int patience = LEAST_WAIT;

    Trial(int wait) {
        this.wait = wait;
    }

    void tick(boolean newLoad) {
        if (newLoad) {
            wait = Math.min(wait, LEAST_WAIT);
            patience = LEAST_WAIT;
        }
        wait = Math.max(wait - 1, -1);
    }

    boolean isDue() {
        return wait <= 0;
    }

    void succeed(int nextWait) {
        wait = nextWait;
        patience = LEAST_WAIT;
    }

    /** Takes note of a failure that lost so many periods' calls. */
    void fail(double loss) {
        wait = Math.min(LEAST_WAIT + (int) (WAIT_FOR_LOSS * loss), 2 * patience);
        patience = wait;
    }
}
