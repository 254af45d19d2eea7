package io.github.fairsync.core.internal.ring;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.nesting.Nesting;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The way of an operation through a ring. It is immutable, and any thread may call any method. */
public final class Passage {
    /** How many single attempts the doorway holds under {@link Fairness#onContention()}. */
    public static final int ATTEMPTS = 3;

    private final Ring ring;

    private Passage(Ring ring) {
        this.ring = ring;
    }

    /** Returns the way through any ring. */
    public static Passage through(Ring ring) {
        return new Passage(ring);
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

    /**
     * Runs an update of {@code owner} that may reach callers' code, which may in turn call the library. Where waiting
     * for the ring would deadlock, it goes round the ring. That is safe, because a ring excludes nobody.
     *
     * @throws IllegalStateException if the current thread is already updating {@code owner}
     */
    public <R extends @Nullable Object> R guard(Object owner, Supplier<R> update) {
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
                ring.exit();
            }
        }
    }

    private boolean enter(Nesting call) {
        if (call.isOutermost()) {
            ring.enter();
            return true;
        }
        return !call.isAlreadyInside(ring) && (entersAtOnce() || call.awaitUnlessCyclic(ring, ring::enter));
    }

    private boolean entersAtOnce() {
        return ring instanceof WordRing wordRing && wordRing.enter(false, 0);
    }
}
