package io.github.fairsync.stress.faults;

import java.util.Objects;

/** Assertions for the forked programs, which have no heap or time to spare for a library of them. */
final class Checks {
    private Checks() {}

    static void that(boolean holds, String claim) {
        if (!holds) {
            throw new AssertionError("not true: " + claim);
        }
    }

    static void equal(Object expected, Object actual) {
        if (!Objects.equals(expected, actual)) {
            throw new AssertionError("expected " + expected + " but found " + actual);
        }
    }
}
