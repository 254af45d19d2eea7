package io.github.fairsync.stress.subjects;

import com.ibm.asyncutil.locks.AsyncSemaphore;
import io.github.fairsync.core.FairSemaphore;
import java.util.concurrent.Semaphore;

/** What the workloads need of a semaphore. Ours and the JDK's share no interface. */
public record Permits(Runnable acquire, Runnable release) {
    static Permits of(FairSemaphore semaphore) {
        return new Permits(semaphore::acquireUninterruptibly, semaphore::release);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // the callback cannot fail
    static Permits ofFutures(FairSemaphore semaphore) {
        return new Permits(() -> semaphore.acquireAsync().thenRun(() -> {}), semaphore::release);
    }

    static Permits ofFutures(AsyncSemaphore semaphore) {
        return new Permits(() -> semaphore.acquire().thenRun(() -> {}), semaphore::release);
    }

    static Permits of(Semaphore semaphore) {
        return new Permits(semaphore::acquireUninterruptibly, semaphore::release);
    }
}
