package io.github.fairsync.core.internal.waiting;

/** Hears of a waiting thread's sleeps. That thread makes every call, the last two in pairs. None may throw. */
public interface SleepListener {
    /** Whether a thread that has spun {@code spins} times, which is its usual allowance or more, should go on. */
    boolean spinsOn(int spins);

    /** The thread is about to park. */
    void fallingAsleep();

    /** The thread runs again, though its wait may not be over. */
    void wokeUp();
}
