package io.github.fairsync.core.internal.waiting;

/** Hears of a waiting thread's sleeps. That thread makes every call, and none may throw. */
public interface SleepListener {
    /** Whether a rival is asleep, so that the wait will outlast any spin. */
    boolean hasSleepers();

    /** Hears that the thread is about to park, and returns what {@link #wokeUp} needs. */
    int fallingAsleep();

    /** Hears that another thread has woken it, though its wait may not be over. */
    void wokeUp(int sleep);

    /** Hears that it runs again although nobody has woken it, as at a time-out. */
    void wokeAlone(int sleep);
}
