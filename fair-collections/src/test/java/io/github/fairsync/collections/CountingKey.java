package io.github.fairsync.collections;

import java.util.concurrent.atomic.AtomicLong;

/** A key that counts the calls of its methods. */
record CountingKey(int id, int hash, AtomicLong calls) implements Comparable<CountingKey> {
    @Override
    public int hashCode() {
        calls.incrementAndGet();
        return hash;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof CountingKey key && compareTo(key) == 0;
    }

    @Override
    public int compareTo(CountingKey other) {
        calls.incrementAndGet();
        return Integer.compare(id, other.id);
    }
}
