package io.github.fairsync.core.internal.gate;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A request for permits that no thread waits for. Any thread may call any method.
 *
 * <p>The future's own result decides who has the permits. If {@link #deliver} completes it they are the caller's, and if
 * anything else has completed it, by whatever method, they go back. The overrides only make the usual ways of giving up
 * leave the line at once, so that those behind need not wait for that.
 */
final class PermitFuture extends CompletableFuture<@Nullable Void> {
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
        leaveLine();
        return super.cancel(mayInterruptIfRunning);
    }

    @Override
    public boolean completeExceptionally(Throwable failure) {
        Objects.requireNonNull(failure, "failure");
        leaveLine();
        return super.completeExceptionally(failure);
    }

    @Override
    public boolean complete(@Nullable Void value) {
        leaveLine();
        return super.complete(null);
    }

    private void leaveLine() {
        Request place = request;
        if (place != null) {
            line.giveUp(place);
            request = null;
        }
    }
}
