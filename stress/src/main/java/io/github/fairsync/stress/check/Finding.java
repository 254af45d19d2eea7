package io.github.fairsync.stress.check;

import java.util.ArrayList;
import java.util.List;

/** What one search found, beside what was claimed. */
final class Finding {
    static final String BYPASS = "bypass";
    static final String YES = "yes";

    record Claim(String property, String claimed, String found) {
        boolean holds() {
            return claimed.equals(found);
        }
    }

    final String coverage;
    final int states;
    final List<Claim> claims = new ArrayList<>();

    private final Model model;

    Finding(Search search) {
        coverage = search.coverage();
        states = search.graph().size();
        model = search.graph().model;
    }

    Finding claim(String property, Object claimed, Object found) {
        claims.add(new Claim(property, claimed.toString(), found.toString()));
        return this;
    }

    Finding require(String property, boolean holds) {
        return claim(property, YES, holds ? YES : "no");
    }

    /** Claims a number of shared variables, and the operations on them other than read and write. */
    Finding footprint(int variables, Access.Kind... stronger) {
        List<Access.Kind> used = model.replay.kindsUsed().stream()
                .filter(kind -> kind != Access.Kind.READ && kind != Access.Kind.WRITE)
                .toList();
        return claim("variables", describe(variables, List.of(stronger)), describe(model.variables(), used));
    }

    private static String describe(int variables, List<Access.Kind> stronger) {
        return stronger.isEmpty() ? Integer.toString(variables) : variables + " with " + stronger;
    }

    boolean holds() {
        return claims.stream().allMatch(Claim::holds);
    }
}
