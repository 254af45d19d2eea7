package io.github.fairsync.core.internal.sync;

import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.waiting.WaitRecorder;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A request for which a future waits, and no thread. Give it to {@link Synchronizer#submit}.
 *
 * <p>The future's own result decides who has what was granted. If {@link #deliver} completes it, that is the caller's. If
 * anything else has completed it, by whatever method, the grant is given back.
 *
 * @param <T> what the future is completed with
 */
public abstract class FutureRequest<T extends @Nullable Object> extends Request {
    @SuppressWarnings("rawtypes")
    private static final AtomicIntegerFieldUpdater<FutureRequest> RACED =
            AtomicIntegerFieldUpdater.newUpdater(FutureRequest.class, "raced");

    private final Grant future = new Grant();

    /** Set by whichever comes first: the grant, or the return of the future to its caller. */
    private volatile int raced;

    /** Null once the wait is over. A stale read costs only a needless withdrawal. */
    private @Nullable Synchronizer synchronizer;

    private @Nullable Object recording;

    /** The next in a ring of requests whose futures are due, which belongs to the thread that will complete them. */
    FutureRequest<?> nextDue = this;

    /** Makes a request that has yet to be submitted. */
    protected FutureRequest() {}

    /** What was granted. It must neither allocate nor throw. */
    protected abstract T result();

    /** Releases what was granted, because the future had been completed in another way. The role is not held. */
    protected abstract void giveBack();

    /** Links all that a grant needs, in the JDK's code too. A grant that failed for want of heap or stack would be lost. */
    @SuppressWarnings("FutureReturnValueIgnored")
    static void rehearse() {
        FutureRequest<String> request = new FutureRequest<>() {
            @Override
            protected boolean run() {
                return true;
            }

            @Override
            protected String result() {
                return "granted";
            }

            @Override
            protected void giveBack() {}
        };
        request.future.thenRun(request::result);
        Completions.rehearse(request);
        request.future.completeAsync(request::result, Runnable::run);
    }

    final void begin(Synchronizer owner) {
        synchronizer = owner;
        recording = WaitRecorder.begin();
    }

    /** Whether the caller has yet to get the future. It then has no callbacks, and {@link #share} completes it. */
    final boolean isLeftToItsCaller() {
        return raced == 0 && RACED.compareAndSet(this, 0, 1);
    }

    final CompletableFuture<T> share() {
        if (RACED.compareAndSet(this, 0, 1)) {
            Completions.prepareExecutor();
        } else {
            deliver();
        }
        return future;
    }

    /** Completes the future of a complete request, and so runs its callbacks. It never throws. */
    final void deliver() {
        endWait();
        try {
            if (!future.grant() && failure == null) {
                giveBack();
            }
        } catch (VirtualMachineError e) {
            // The future has its result, but could not record the failure of a callback.
        }
    }

    private void endWait() {
        Synchronizer owner = synchronizer;
        Object begun = recording;
        synchronizer = null;
        if (owner != null && begun != null) {
            recording = null;
            WaitRecorder.end(begun, owner.blocker(), key());
        }
    }

    /** Comes before any other completion, so that the requests behind do not wait for this future's callbacks. */
    private void giveUp() {
        Synchronizer owner = synchronizer;
        if (owner != null) {
            Headroom.requireToRelease();
            owner.postWithdrawal(this);
            endWait();
        }
    }

    private final class Grant extends Completions.Stage<T> {
        boolean grant() {
            return failure == null ? super.complete(result()) : super.completeExceptionally(failure);
        }

        @Override
        public boolean cancel(boolean mayInterruptIfRunning) {
            giveUp();
            return super.cancel(mayInterruptIfRunning);
        }

        @Override
        public boolean completeExceptionally(Throwable thrown) {
            Objects.requireNonNull(thrown, "failure");
            giveUp();
            return super.completeExceptionally(thrown);
        }

        @Override
        public boolean complete(T value) {
            giveUp();
            return super.complete(value);
        }

        @Override
        public void obtrudeValue(T value) {
            if (!complete(value)) {
                super.obtrudeValue(value);
            }
        }

        @Override
        public void obtrudeException(Throwable thrown) {
            if (!completeExceptionally(thrown)) {
                super.obtrudeException(thrown);
            }
        }

        @Override
        @SuppressWarnings("FutureReturnValueIgnored") // the outcome goes to this future
        public CompletableFuture<T> completeAsync(Supplier<? extends T> supplier, Executor executor) {
            Objects.requireNonNull(supplier, "supplier");
            CompletableFuture<T> outcome = new CompletableFuture<>();
            outcome.handle((value, thrown) -> thrown == null ? complete(value) : completeExceptionally(thrown));
            outcome.completeAsync(() -> isDone() ? join() : supplier.get(), executor);
            return this;
        }
    }
}
