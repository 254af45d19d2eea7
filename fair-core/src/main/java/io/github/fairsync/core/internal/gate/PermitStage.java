package io.github.fairsync.core.internal.gate;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A {@link PermitFuture}, or a stage that depends on one. A callback that waits for it might wait for its own thread's
 * {@link Deliveries}, so it makes those first.
 */
class PermitStage<T extends @Nullable Object> extends CompletableFuture<T> {
    @Override
    public final <U extends @Nullable Object> CompletableFuture<U> newIncompleteFuture() {
        return new PermitStage<>();
    }

    @Override
    public final T join() {
        beforeWaiting();
        return super.join();
    }

    @Override
    public final T get() throws InterruptedException, ExecutionException {
        beforeWaiting();
        return super.get();
    }

    @Override
    public final T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        beforeWaiting();
        return super.get(timeout, unit);
    }

    private void beforeWaiting() {
        if (!isDone()) {
            Deliveries.flush();
        }
    }
}
