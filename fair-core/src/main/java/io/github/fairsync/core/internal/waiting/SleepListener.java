package io.github.fairsync.core.internal.waiting;

/** Hears of a waiting thread's sleeps. That thread makes every call, {@link #fallingAsleep} and {@link #wokeUp} in pairs. None may throw. */
public interface SleepListener {
    /** Whether a rival is asleep, so that the wait will outlast any spin. */
    boolean hasSleepers();

    /** The thread is about to park. */
    void fallingAsleep();

    /** The thread runs again, though its wait may not be over. */
    void wokeUp();

    /** The time is up, or an interrupt has ended the wait. */
    void gaveUp();
}
