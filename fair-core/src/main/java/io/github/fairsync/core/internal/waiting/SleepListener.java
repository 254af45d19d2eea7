package io.github.fairsync.core.internal.waiting;

/** Hears of a waiting thread's sleeps. That thread makes both calls, in pairs, and neither may throw. */
public interface SleepListener {
    /** The thread is about to park. */
    void fallingAsleep();

    /** The thread runs again, though its wait may not be over. */
    void wokeUp();
}
