package io.github.fairsync.core.classic.model;

import org.jspecify.annotations.Nullable;

/** A register for a value that is not a number. Each method is one atomic step. */
public interface Cell<T> {
    @Nullable
    T read();

    void write(@Nullable T value);
}
