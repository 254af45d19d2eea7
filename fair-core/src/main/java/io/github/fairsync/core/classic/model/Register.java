package io.github.fairsync.core.classic.model;

/** A shared number. Each method is one atomic step. */
public interface Register {
    long read();

    void write(long value);

    /** Fetch-and-store: writes a value and returns the one before. */
    long swap(long value);

    /** Fetch-and-add: adds to the value and returns the one before. */
    long add(long amount);
}
