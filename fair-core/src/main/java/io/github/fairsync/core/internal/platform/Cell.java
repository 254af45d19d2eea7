package io.github.fairsync.core.internal.platform;

import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/** A volatile word with a cache line to itself. Any thread may call any method. */
public abstract class Cell extends Padding {
    private static final AtomicLongFieldUpdater<Cell> WORD = AtomicLongFieldUpdater.newUpdater(Cell.class, "word");

    private volatile long word;

    private Cell() {}

    /** Returns a new cell, whose word is 0. */
    public static Cell create() {
        return new Padded();
    }

    public final long word() {
        return word;
    }

    public final void setWord(long value) {
        word = value;
    }

    public final long getAndAddWord(long delta) {
        return WORD.getAndAdd(this, delta);
    }

    public final boolean compareAndSetWord(long expected, long update) {
        return WORD.compareAndSet(this, expected, update);
    }

    /** Adds the padding that follows the fields. */
    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private static final class Padded extends Cell {
        private long p1, p2, p3, p4, p5, p6, p7;
    }
}
