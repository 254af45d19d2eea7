package io.github.fairsync.core.internal.nesting;

import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.waiting.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * One update that has to run callers' code inside a ring: a reference's function, or a wrapped base.
 *
 * <pre>{@code
 * Nesting call = Nesting.begin(this);
 * try {
 *     return base.offer(element);
 * } finally {
 *     call.end();
 * }
 * }</pre>
 *
 * <p>A nested update of the <em>same</em> object always throws {@link IllegalStateException}: it could make the outer
 * one retry for ever. A nested update of <em>another</em> object always completes. It passes that object's ring as
 * usual, unless its {@link NestedWait} is called off; then it goes round the ring.
 *
 * <p>A ring in which callers' code never runs needs none of this. If such code runs in some of a ring's operations,
 * the others may enter it directly, provided that {@link #isNested()} is false.
 *
 * <p>Only the thread that began an update uses it.
 */
public final class Nesting {
    final @Nullable Nesting outer;

    /** The ring that the update is inside. */
    @Nullable
    Object entered;

    private final Caller caller;
    private final Object owner;
    private final boolean outermost;

    private Nesting(Caller caller, Object owner) {
        this.caller = caller;
        this.outer = caller.innermost;
        this.owner = owner;
        this.outermost = caller.isOutermost();
    }

    /** Whether the current thread is running callers' code inside a call of the library, and so may hold up others. */
    public static boolean isNested() {
        return Caller.current() != null;
    }

    /**
     * Begins an update of {@code owner}. The caller must {@link #end} it in a {@code finally} block.
     *
     * @throws IllegalStateException if the current thread is already updating {@code owner}
     */
    public static Nesting begin(Object owner) {
        Headroom.require();
        Caller caller = Caller.enter();
        try {
            if (isInside(caller.innermost, owner)) {
                throw new IllegalStateException(
                        "recursive update: code that an update runs must not update the same object");
            }
            Nesting call = new Nesting(caller, owner);
            caller.innermost = call;
            return call;
        } catch (Throwable e) {
            caller.exit();
            throw e;
        }
    }

    /** Whether the thread held up nobody before this update, so that its wait cannot be part of a cycle. */
    public boolean isOutermost() {
        return outermost;
    }

    /** Whether an update further out is inside {@code ring}. */
    public boolean isAlreadyInside(Object ring) {
        return isInside(outer, ring);
    }

    /** Enters a ring whose wait cannot give up, unless those inside wait for this thread. */
    public boolean awaitUnlessCyclic(Ring ring) {
        NestedWait wait = new NestedWait(caller, ring, false);
        try {
            if (wait.isCalledOff()) {
                return false;
            }
            ring.enter();
            return true;
        } finally {
            wait.finish();
        }
    }

    /** Begins a wait for {@code ring} that gives up if it is called off. */
    public Waiter waitFor(Object ring) {
        return new NestedWait(caller, ring, true);
    }

    /** Records that the thread is inside {@code ring} until {@link #end}. Call it at most once. */
    public void entered(Object ring) {
        entered = ring;
    }

    /** Ends the update. */
    public void end() {
        caller.innermost = outer;
        caller.exit();
    }

    static boolean isInside(@Nullable Nesting innermost, Object ownerOrRing) {
        for (Nesting call = innermost; call != null; call = call.outer) {
            if (call.owner == ownerOrRing || call.entered == ownerOrRing) {
                return true;
            }
        }
        return false;
    }
}
