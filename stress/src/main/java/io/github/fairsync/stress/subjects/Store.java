package io.github.fairsync.stress.subjects;

/** What the workloads need of a map that is only written to. */
public interface Store {
    void put(Object key, Object value);
}
