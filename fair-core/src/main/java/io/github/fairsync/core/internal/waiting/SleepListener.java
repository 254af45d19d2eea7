package io.github.fairsync.core.internal.waiting;

/** Hears of a waiting thread's sleeps. That thread makes every call, the first two in pairs. None may throw. */
public interface SleepListener {
    /** The thread is about to park. */
    void fallingAsleep();

    /** The thread runs again, though its wait may not be over. */
    void wokeUp();

    /** The time is up, or an interrupt has ended the wait. */
    void gaveUp();
}
