package io.github.fairsync.core.internal.ring;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.nesting.Nesting;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The way of an operation through a ring, and the one place where a structure's policy is applied. It is immutable,
 * and any thread may call any method.
 *
 * <ol>
 *   <li>While {@link #allowsAttempt} says so, the operation is attempted outside the ring.
 *   <li>Otherwise it enters the ring, runs to its end, and exits. Where callers' code runs in the ring, {@link #guard}
 *       keeps the entry from deadlocking.
 *   <li>Either way the call ends exactly once, and only there may it pause.
 * </ol>
 *
 * <p>The common operations call {@link #enter} and {@link #exit} themselves. A method that took the operation as an
 * argument would be compiled once for them all, and be too large to inline, which costs a third of the speed.
 */
public final class Passage {
    /** How many single attempts the doorway holds under {@link Fairness#onContention()}. */
    public static final int ATTEMPTS = 3;

    /** Which of a ring's members may run callers' code, and so call the library, while they are inside. */
    public enum CallersCode {
        /** None: the ring is private to a structure whose operations are all our own code. */
        NEVER,
        /** Not the operations of this passage, but perhaps those of another, or of {@link Passage#guard}. */
        IN_OTHERS,
        /** Any. */
        ALWAYS
    }

    private final Ring ring;

    /** The same ring, if it is ours. Only ours tells whether it is idle, and keeps its exit apart from its pause. */
    private final @Nullable WordRing wordRing;

    private final CallersCode callersCode;
    private final byte attempts;

    /** Whether every thread's call is plain, so that the usual call decides with one read. */
    private final boolean alwaysPlain;

    private Passage(Ring ring, CallersCode callersCode, int attempts) {
        this.ring = ring;
        this.callersCode = callersCode;
        this.wordRing = ring instanceof WordRing ours ? ours : null;
        this.attempts = (byte) attempts;
        this.alwaysPlain = attempts == 0 && callersCode == CallersCode.NEVER;
    }

    /** Returns the way through a ring that others may use too. */
    public static Passage through(Ring ring) {
        return through(ring, CallersCode.IN_OTHERS);
    }

    /** Returns a way through a ring whose doorway holds no attempts. */
    public static Passage through(Ring ring, CallersCode callersCode) {
        return new Passage(ring, callersCode, 0);
    }

    /** Returns the way through a structure's own ring, which was made with the same policy. */
    public static Passage under(Fairness fairness, WordRing ring, CallersCode callersCode) {
        return new Passage(ring, callersCode, attemptsOf(fairness));
    }

    /** Returns how many single attempts a policy's doorway holds. */
    public static int attemptsOf(Fairness fairness) {
        Fairness usual = Fairness.onContention();
        return Objects.requireNonNull(fairness, "fairness")
                        .withMaxPause(usual.maxPause())
                        .equals(usual)
                ? ATTEMPTS
                : 0;
    }

    /** The ring, for a test that stalls a member in it. */
    public Ring ring() {
        return ring;
    }

    /** Whether the current thread's call is just {@link #enter}, the operation and {@link #exit}. */
    public boolean isPlain() {
        return alwaysPlain || (attempts == 0 && !needsGuard());
    }

    /** Passes the doorway of a {@linkplain #isPlain plain} call, and waits for its turn. */
    public void enter() {
        // A call through the interface would be inlined once for each subclass, and make the caller too large to
        // inline.
        if (wordRing != null) {
            wordRing.enter();
        } else {
            ring.enter();
        }
    }

    /** Exits, and ends the call. */
    public void exit() {
        WordRing ours = wordRing;
        if (ours != null) {
            ours.leave(); // enter has seen to the headroom
            ours.afterCall(Waiter.FOREVER);
        } else {
            ring.exit();
        }
    }

    /**
     * Whether the doorway holds one more single attempt. If the attempt succeeds, the caller must {@link #endCall}.
     * Otherwise it asks again, and on a refusal goes on to {@link #call}.
     */
    public boolean allowsAttempt(int failures) {
        Headroom.requireToRelease();
        return failures < attempts && isIdle() && !needsGuard();
    }

    /** Makes a call of an update of {@code owner} inside the ring. */
    public <R extends @Nullable Object> R call(Object owner, Supplier<R> update) {
        return needsGuard() ? guard(owner, update) : ring.call(update);
    }

    /** Runs one of the updates of {@code owner} in a call that may make several. The caller must {@link #endCall}. */
    public <R extends @Nullable Object> R step(Object owner, Supplier<R> update) {
        if (needsGuard()) {
            return guard(owner, update, false);
        }
        ring.enter();
        try {
            return update.get();
        } finally {
            leave();
        }
    }

    /** Ends a call that may have competed, outside the ring. It may pause, unless it is part of another update. */
    public void endCall() {
        afterCall(Waiter.FOREVER);
    }

    /**
     * Makes a call of an update of {@code owner} that may reach callers' code, which may in turn call the library. Where
     * waiting for the ring would deadlock, it goes round the ring. That is safe, because a ring excludes nobody.
     *
     * @throws IllegalStateException if the current thread is already updating {@code owner}
     */
    public <R extends @Nullable Object> R guard(Object owner, Supplier<R> update) {
        return guard(owner, update, true);
    }

    private <R extends @Nullable Object> R guard(Object owner, Supplier<R> update, boolean endsCall) {
        if (wordRing != null) {
            wordRing.admitCallersCode();
        }
        Nesting call = Nesting.begin(owner);
        boolean entered = false;
        try {
            entered = enter(call);
            if (entered) {
                call.entered(ring);
            }
            return update.get();
        } finally {
            call.end();
            if (entered) {
                leave();
            }
            if (endsCall) {
                afterCall(call.isOutermost() ? Waiter.FOREVER : 0);
            }
        }
    }

    private boolean enter(Nesting call) {
        if (call.isOutermost()) {
            ring.enter();
            return true;
        }
        if (call.isAlreadyInside(ring)) {
            return false;
        }
        return wordRing != null ? wordRing.enterUnlessCyclic(call) : call.awaitUnlessCyclic(ring);
    }

    private boolean needsGuard() {
        return callersCode != CallersCode.NEVER && (callersCode == CallersCode.ALWAYS || Nesting.isNested());
    }

    private boolean isIdle() {
        return wordRing != null && wordRing.isIdle();
    }

    private void leave() {
        if (wordRing != null) {
            wordRing.leave();
        } else {
            ring.exit();
        }
    }

    private void afterCall(long nanos) {
        if (wordRing != null) {
            wordRing.afterCall(nanos);
        }
    }
}
