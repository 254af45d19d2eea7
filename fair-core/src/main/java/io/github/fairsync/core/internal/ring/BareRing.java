package io.github.fairsync.core.internal.ring;

import io.github.fairsync.core.Fairness;

/** A ring whose members may do anything inside, with no {@link Passage} to tell us of it. */
public class BareRing extends WordRing {
    /** Makes an idle ring. */
    public BareRing(Fairness fairness) {
        super(fairness);
    }

    @Override
    protected final boolean hasUnknownMembers() {
        return true;
    }
}
