package io.github.fairsync.core.internal.platform;

import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A cache line to itself, for fields that have turned out to be contended. It has room for a word and two references. They
 * may have different owners, which is worth it when the same calls write both. Any thread may call any method, and
 * every access is volatile.
 */
public abstract class Cell extends Padding {
    private static final AtomicLongFieldUpdater<Cell> WORD = AtomicLongFieldUpdater.newUpdater(Cell.class, "word");
    private static final AtomicReferenceFieldUpdater<Cell, Object> REFERENCE =
            AtomicReferenceFieldUpdater.newUpdater(Cell.class, Object.class, "reference");

    private static final AtomicReferenceFieldUpdater<Cell, Object> SECOND =
            AtomicReferenceFieldUpdater.newUpdater(Cell.class, Object.class, "second");

    private volatile long word;
    private volatile @Nullable Object second;
    private volatile @Nullable Object reference;

    private Cell() {}

    /** Returns a new cell, whose word is 0. */
    public static Cell of(@Nullable Object reference) {
        Cell cell = new Padded();
        cell.reference = reference;
        return cell;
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

    public final @Nullable Object reference() {
        return reference;
    }

    public final boolean compareAndSetReference(@Nullable Object expected, @Nullable Object update) {
        return REFERENCE.compareAndSet(this, expected, update);
    }

    public final @Nullable Object second() {
        return second;
    }

    public final boolean compareAndSetSecond(@Nullable Object expected, @Nullable Object update) {
        return SECOND.compareAndSet(this, expected, update);
    }

    /** Adds the padding that follows the fields. */
    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private static final class Padded extends Cell {
        private long p1, p2, p3, p4, p5, p6, p7;
    }
}
