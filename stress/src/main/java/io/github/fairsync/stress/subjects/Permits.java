package io.github.fairsync.stress.subjects;

import io.github.fairsync.core.FairSemaphore;
import java.util.concurrent.Semaphore;

/** What the workloads need of a semaphore. Ours and the JDK's share no interface. */
public record Permits(Runnable acquire, Runnable release) {
    static Permits of(FairSemaphore semaphore) {
        return new Permits(semaphore::acquireUninterruptibly, semaphore::release);
    }

    static Permits of(Semaphore semaphore) {
        return new Permits(semaphore::acquireUninterruptibly, semaphore::release);
    }
}
