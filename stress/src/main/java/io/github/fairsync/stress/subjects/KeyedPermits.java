package io.github.fairsync.stress.subjects;

/** What the workloads need of a semaphore that may tell its callers apart by a key. */
public interface KeyedPermits {
    /** Waits for a permit, and returns the action that gives it back. */
    Runnable acquire(Tenant tenant) throws InterruptedException;
}
