package io.github.fairsync.core.internal.gate;

import io.github.fairsync.core.internal.platform.Headroom;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A request for permits that no thread waits for. Any thread may call any method.
 *
 * <p>The future's own result decides who has the permits. If {@link #deliver} completes it they are the caller's, and if
 * anything else has completed it, by whatever method, they go back. The overrides only make it leave the line at
 * once, so that those behind need not wait for that.
 */
final class PermitFuture extends PermitStage<@Nullable Void> {
    private final PermitLine line;
    private final int wanted;

    /** Its place, until it is granted or gives up. A stale read finds one that can no longer give up. */
    private @Nullable Request request;

    /** The next in a ring of granted futures, which belongs to the thread that will complete them. */
    PermitFuture following = this;

    PermitFuture(PermitLine line, int wanted) {
        this.line = line;
        this.wanted = wanted;
    }

    /**
     * Links all that a grant needs, in the JDK's code too. That takes heap and stack, and a grant that failed for want of
     * them would lose its permits.
     */
    @SuppressWarnings("FutureReturnValueIgnored")
    static void rehearse(PermitLine line) {
        PermitFuture granted = new PermitFuture(line, 0);
        granted.newRequest();
        granted.thenRun(granted::isDone);
        granted.deliver();
        new PermitFuture(line, 0).completeAsync(() -> null, Runnable::run);
    }

    /** Makes its place. Call it once, before the future is shared. */
    Request newRequest() {
        request = new Request(this, wanted);
        return request;
    }

    /** Completes a future that has been granted, and so runs its callbacks. */
    void deliver() {
        request = null;
        if (!super.complete(null)) {
            line.giveBack(wanted);
        }
    }

    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
        Deliveries behind = leaveLine();
        try {
            return super.cancel(mayInterruptIfRunning);
        } finally {
            Deliveries.resume(behind);
        }
    }

    @Override
    public boolean completeExceptionally(Throwable failure) {
        Objects.requireNonNull(failure, "failure");
        Deliveries behind = leaveLine();
        try {
            return super.completeExceptionally(failure);
        } finally {
            Deliveries.resume(behind);
        }
    }

    @Override
    public boolean complete(@Nullable Void value) {
        Deliveries behind = leaveLine();
        try {
            return super.complete(null);
        } finally {
            Deliveries.resume(behind);
        }
    }

    @Override
    public void obtrudeValue(@Nullable Void value) {
        if (!complete(null)) {
            super.obtrudeValue(null);
        }
    }

    @Override
    public void obtrudeException(Throwable failure) {
        if (!completeExceptionally(failure)) {
            super.obtrudeException(failure);
        }
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // the outcome goes to this future
    public CompletableFuture<@Nullable Void> completeAsync(
            Supplier<? extends @Nullable Void> supplier, Executor executor) {
        Objects.requireNonNull(supplier, "supplier");
        CompletableFuture<@Nullable Void> outcome = new CompletableFuture<>();
        outcome.handle((value, failure) -> failure == null ? complete(null) : completeExceptionally(failure));
        outcome.completeAsync(() -> isDone() ? null : supplier.get(), executor);
        return this;
    }

    /** The futures that this lets go wait for {@link Deliveries#resume}, so that no callback can delay its own result. */
    private @Nullable Deliveries leaveLine() {
        Request place = request;
        if (place == null) {
            return null;
        }
        Headroom.requireToRelease();
        Deliveries behind = Deliveries.defer();
        line.giveUp(place);
        request = null;
        return behind;
    }
}
