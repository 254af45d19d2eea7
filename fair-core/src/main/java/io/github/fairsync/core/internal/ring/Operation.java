package io.github.fairsync.core.internal.ring;

import org.jspecify.annotations.Nullable;

/**
 * A lock-free operation, as a {@link Passage} runs it. An instance is a constant, and its arguments travel beside it, so
 * that a call allocates nothing. The {@code operand} is what the operation writes, and {@code expected} is what it must
 * find; either is null if the operation has no use for it.
 *
 * @param <T> the type of the structure that it acts on
 */
public interface Operation<T> {
    /** The result of an attempt that had no effect, because a rival got in the way. */
    Object CONTENDED = new Object();

    /** Tries once, in a fixed number of steps, and returns the result or {@link #CONTENDED}. */
    @Nullable
    Object attempt(T target, @Nullable Object operand, @Nullable Object expected);

    /** Tries until it takes effect, and returns the result. */
    @Nullable
    Object complete(T target, @Nullable Object operand, @Nullable Object expected);
}
