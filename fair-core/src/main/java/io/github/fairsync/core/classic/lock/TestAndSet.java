package io.github.fairsync.core.classic.lock;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;

/** One test-and-set bit. It is deadlock-free, and a waiter can starve. */
public final class TestAndSet implements Protocol.Abortable {
    private final Register held;

    public TestAndSet(Memory memory) {
        held = memory.register("held", 0);
    }

    @Override
    public long enter(int me, Waiting waiting) {
        waiting.endDoorway();
        waiting.await(() -> held.swap(1) == 0);
        return NO_NOTE;
    }

    @Override
    public void exit(int me, long note) {
        held.write(0);
    }

    @Override
    public void withdraw(int me) {
        // A failed test-and-set changed nothing.
    }
}
