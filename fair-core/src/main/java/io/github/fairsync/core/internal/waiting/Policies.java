package io.github.fairsync.core.internal.waiting;

import io.github.fairsync.core.Fairness;
import java.io.InvalidObjectException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps {@link Fairness#helping()} from a structure that makes threads wait. Every ring, mutex and congestion checks its
 * policy here as it is made, so a structure that is built from them refuses it by default.
 */
public final class Policies {
    private static final String REFUSAL =
            "helping() is only for a FairQueue that wraps no other queue, and for a FairSemaphore";

    private Policies() {}

    /** Whether a policy is {@link Fairness#helping()}. */
    public static boolean isHelping(Fairness fairness) {
        return Objects.requireNonNull(fairness, "fairness").equals(Fairness.helping());
    }

    /** Returns a policy that lets threads wait, and throws {@link IllegalArgumentException} for any other. */
    public static Fairness requireWaiting(Fairness fairness) {
        if (isHelping(fairness)) {
            throw new IllegalArgumentException(REFUSAL);
        }
        return fairness;
    }

    /** Returns the policy that a stream held, or throws if it held none. */
    public static Fairness fromStream(@Nullable Fairness fairness) throws InvalidObjectException {
        if (fairness == null) {
            throw new InvalidObjectException("the policy is missing");
        }
        return fairness;
    }

    /** Returns the policy that a stream held, or throws unless it held one that lets threads wait. */
    public static Fairness waitingFromStream(@Nullable Fairness fairness) throws InvalidObjectException {
        Fairness read = fromStream(fairness);
        if (isHelping(read)) {
            throw new InvalidObjectException(REFUSAL);
        }
        return read;
    }
}
