package io.github.fairsync.core.classic.model;

/** Unwinds a wait that timed out or was interrupted. It never reaches a user, so it has no stack trace. */
public final class GaveUp extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public GaveUp() {
        super(null, null, false, false);
    }
}
