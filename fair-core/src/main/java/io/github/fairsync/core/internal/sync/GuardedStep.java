package io.github.fairsync.core.internal.sync;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@code withPermit}: an asynchronous step that holds a permit from its start until its stage ends.
 *
 * <pre>{@code
 * return new GuardedStep<Permit, T>(step, Permit::close).startAfter(acquireAsync(key));
 * }</pre>
 *
 * <p>The permit is released before the result is completed, so whoever sees the result finds the permit back. The futures
 * that this grants go to the executor. In one thread, either their steps or the stages that depend on the result would
 * have to wait for the others, which may be waiting for them.
 *
 * <p>A step that ends at once, and whose result starts the next, is a recursion. To end it, a step whose caller's stack is
 * deep starts on the executor. Its result is then held back until something depends on it, or for a short while. If it were
 * complete before that, the caller would run the next step itself, and a woken thread often runs before its waker goes on.
 *
 * @param <P> the type of the permit
 * @param <T> the type of the step's result
 */
@SuppressWarnings("FutureReturnValueIgnored") // every outcome goes to the result
public final class GuardedStep<P extends @Nullable Object, T extends @Nullable Object> {
    /** Looking at the depth of the stack takes some microseconds, so a thread does it only once in so many steps. */
    private static final int STEPS_PER_LOOK = 64;

    /** More frames than a server has below a request, and a small part of what a thread's stack holds. */
    private static final int DEEP = 512;

    /** The most milliseconds that a result is held back: longer than the scheduler usually keeps a caller waiting. */
    private static final int MOST_HELD_MILLIS = 20;

    private static final Executor IN_A_MILLISECOND =
            CompletableFuture.delayedExecutor(1, TimeUnit.MILLISECONDS, Completions::execute);

    /** An array, so that a thread that outlives the application does not keep our class loader alive. */
    private static final ThreadLocal<int[]> STEPS = ThreadLocal.withInitial(() -> new int[1]);

    private final Supplier<? extends CompletionStage<T>> step;
    private final CompletableFuture<T> result = new Completions.Stage<>();
    private final BiConsumer<T, @Nullable Throwable> onEnd = this::end;
    private final Runnable toAwaitGrant = this::awaitGrant;
    private final Runnable toFinish = this::finish;
    private final Runnable toPublish = this::publish;

    /** Null once the permit has been released. */
    private final AtomicReference<@Nullable Consumer<P>> release;

    private final boolean startsElsewhere;
    private int heldMillis;
    private int ownDependents;
    private @Nullable CompletableFuture<P> grant;
    private @Nullable P permit;
    private @Nullable T value;
    private @Nullable Throwable failure;

    /** Prepares a step. Do this before asking for the permit, so that nothing is held if it throws. */
    public GuardedStep(Supplier<? extends CompletionStage<T>> step, Consumer<P> release) {
        this.step = Objects.requireNonNull(step, "step");
        this.release = new AtomicReference<>(release);
        startsElsewhere = ++STEPS.get()[0] % STEPS_PER_LOOK == 0 && isStackDeep();
    }

    /** Links all that a step needs, while there is heap and stack for that. */
    static void rehearse() {
        CompletableFuture<String> granted = new CompletableFuture<>();
        new GuardedStep<String, String>(() -> granted, unused -> {}).startAfter(granted);
        granted.complete("granted");
        isStackDeep();
    }

    private static boolean isStackDeep() {
        return StackWalker.getInstance()
                .walk(frames -> frames.skip(DEEP).findAny().isPresent());
    }

    /**
     * Starts the step once the permit is granted, and returns its result. If that is completed first, by whatever means,
     * the request for the permit gives up.
     */
    public CompletableFuture<T> startAfter(CompletableFuture<P> permitted) {
        grant = permitted;
        if (startsElsewhere) {
            Completions.execute(toAwaitGrant);
        } else {
            awaitGrant();
        }
        return result;
    }

    @SuppressWarnings("NullAway") // the grant has been set, and completing it with anything withdraws its request
    private void awaitGrant() {
        try {
            if (!grant.isDone()) {
                ownDependents = 1;
                result.whenComplete((ended, thrown) -> grant.cancel(false));
            }
            grant.whenComplete(this::start);
        } catch (OutOfMemoryError e) {
            if (!grant.complete(null) && !grant.isCompletedExceptionally()) {
                permit = grant.join();
                releaseOnce();
            }
            result.completeExceptionally(e);
        }
    }

    private void start(P granted, @Nullable Throwable refusal) {
        if (refusal != null) {
            result.completeExceptionally(refusal);
            return;
        }
        permit = granted;
        if (result.isDone()) {
            releaseOnce();
            return;
        }
        try {
            Objects.requireNonNull(step.get(), "the step returned null").whenComplete(onEnd);
        } catch (Throwable e) {
            end(null, e);
        }
        if (!result.isDone()) {
            Completions.prepareExecutor();
        }
    }

    private void end(@Nullable T ended, @Nullable Throwable thrown) {
        value = ended;
        failure = thrown;
        if (Completions.hasStackForCallbacks()) {
            finish();
        } else {
            Completions.execute(toFinish);
        }
    }

    private void finish() {
        Completions held = Completions.hold();
        try {
            releaseOnce();
        } catch (RuntimeException | Error e) {
            failure = e; // the count would overflow
        }
        Completions.handOver();
        Completions.resume(held);
        if (startsElsewhere) {
            Completions.execute(toPublish); // the timer's classes may have yet to load, which takes a fresh stack
        } else {
            publish();
        }
    }

    @SuppressWarnings("NullAway") // the value is the step's own
    private void publish() {
        if (startsElsewhere && result.getNumberOfDependents() <= ownDependents && heldMillis++ < MOST_HELD_MILLIS) {
            try {
                IN_A_MILLISECOND.execute(toPublish);
                return;
            } catch (RuntimeException | Error e) {
                // With no heap or thread for the timer, too soon is better than never.
            }
        }
        var unused = failure == null ? result.complete(value) : result.completeExceptionally(failure);
    }

    @SuppressWarnings("NullAway") // the permit is the one that was granted
    private void releaseOnce() {
        Consumer<P> releaser = release.getAndSet(null);
        if (releaser != null) {
            releaser.accept(permit);
        }
    }
}
