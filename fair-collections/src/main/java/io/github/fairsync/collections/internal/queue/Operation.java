package io.github.fairsync.collections.internal.queue;

import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * An operation that any thread can carry out, and that takes effect once however many try. Any thread may call any
 * method.
 *
 * <p>Its state is null, then any number of {@linkplain Plan plans}, and at last its outcome. A plan is replaced only
 * once it has failed, and a plan that has failed can never succeed. So at most one succeeds, and a thread that comes
 * back late to an old plan changes nothing.
 */
abstract class Operation {
    /** The outcome of an operation that has no result but was carried out. */
    static final Object NOTHING = new Object();

    /** The outcome of an operation that will never take effect. */
    static final Object WITHDRAWN = new Object();

    private static final AtomicReferenceFieldUpdater<Operation, Object> STATE =
            AtomicReferenceFieldUpdater.newUpdater(Operation.class, Object.class, "state");

    private volatile @Nullable Object state;

    /**
     * Looks at the queue. Returns a new plan, or an outcome that needs no write, or {@link Base#CONTENDED} if it has to
     * look again.
     */
    abstract Object propose();

    /** How many nodes one {@link #advance} may touch, roughly. */
    int weight() {
        return 1;
    }

    final boolean isOver() {
        return isOutcome(state);
    }

    /** Takes the operation one move towards its outcome. */
    final void advance() {
        Object seen = state;
        if (!settles(seen)) {
            Object next = propose();
            if (next != Base.CONTENDED) {
                STATE.compareAndSet(this, seen, next);
            }
        }
    }

    /** Returns the outcome. If there is none yet, it withdraws the operation, unless its plan succeeds. It never allocates. */
    final Object end() {
        while (true) {
            Object seen = state;
            if (seen != null && isOutcome(seen)) {
                return seen;
            }
            if (!settles(seen)) {
                STATE.compareAndSet(this, seen, WITHDRAWN);
            }
        }
    }

    /** Carries out a state that is a plan, and returns whether the operation is over. If not, that state may be replaced. */
    private boolean settles(@Nullable Object seen) {
        if (!(seen instanceof Plan plan)) {
            return seen != null;
        }
        Object outcome = plan.carryOut();
        if (outcome != null && STATE.compareAndSet(this, plan, outcome)) {
            plan.tidy();
        }
        return outcome != null;
    }

    private static boolean isOutcome(@Nullable Object state) {
        return state != null && !(state instanceof Plan);
    }

    /** One compare-and-set on the queue, whose success every thread can tell afterwards. */
    abstract static class Plan {
        /** Attempts the write. Returns the outcome if this thread or another has made it, or null if nobody ever will. */
        abstract @Nullable Object carryOut();

        /** Comes at most once, after the outcome has been recorded. Nothing depends on when. */
        abstract void tidy();
    }
}
