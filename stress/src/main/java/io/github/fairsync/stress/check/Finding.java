package io.github.fairsync.stress.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What one search found, beside what was claimed. */
final class Finding {
    static final String BYPASS = "bypass";
    static final String YES = "yes";

    /** A claim that does not hold has a refutation, unless what was found is better than what was claimed. */
    record Claim(String property, String claimed, String found, Optional<Schedule> refutation) {
        boolean holds() {
            return claimed.equals(found);
        }
    }

    final String coverage;
    final int states;
    final List<Claim> claims = new ArrayList<>();

    private final StateGraph graph;

    Finding(Search search) {
        coverage = search.coverage();
        graph = search.graph();
        states = graph.size();
    }

    /** Records a claim, and looks for its refutation only if it does not hold. */
    Finding claim(String property, Object claimed, Object found, Supplier<Optional<Schedule>> refutation) {
        boolean holds = claimed.toString().equals(found.toString());
        claims.add(
                new Claim(property, claimed.toString(), found.toString(), holds ? Optional.empty() : refutation.get()));
        return this;
    }

    Finding require(String property, boolean holds, Supplier<Optional<Schedule>> refutation) {
        return claim(property, YES, holds ? YES : "no", refutation);
    }

    /** Claims that something is true in every state. */
    Finding always(String property, IntPredicate invariant) {
        return require(property, graph.always(invariant), () -> Schedule.shortestTo(graph, invariant.negate()));
    }

    Finding mostInside(int claimed) {
        int found = graph.states().map(graph::inside).max().orElseThrow();
        return claim(
                "most inside",
                claimed,
                found,
                () -> Schedule.shortestTo(graph, state -> graph.inside(state) > claimed));
    }

    Finding bypass(Bypass claimed, Set<Phase> exposed) {
        return claim(BYPASS, claimed, Bypass.of(graph, exposed), () -> claimed.refutation(graph, exposed));
    }

    /** Claims progress even if {@code halts} threads stay inside for ever. A deadlock is shown in preference to starvation. */
    Finding progress(Progress claimed, int halts) {
        Progress found = Progress.despiteHalts(graph, halts);
        Progress broken = found == Progress.DEADLOCKS ? Progress.DEADLOCK_FREE : claimed;
        return claim("progress", claimed, found, () -> broken.refutation(graph, halts));
    }

    Finding most(String property, int claimed, Supplier<Stream<Tally>> tallies) {
        return claim(
                property,
                claimed,
                Bypass.describe(Tally.most(tallies.get())),
                () -> Tally.exceeding(claimed, tallies.get()));
    }

    /** Claims k-waiting, in both senses. */
    Finding waiting(int k) {
        return waiting(k, graph, "");
    }

    Finding waiting(int k, StateGraph runs, String condition) {
        return most("strong k-waiting" + condition, k, new Enabling(runs, Enabling.Sense.STRONG)::stepsAwaited)
                .most("weak k-waiting" + condition, k, new Enabling(runs, Enabling.Sense.WEAK)::stepsAwaited);
    }

    /** Claims a number of shared variables, and the operations on them other than read and write. */
    Finding footprint(int variables, Access.Kind... stronger) {
        List<Access.Kind> used = graph.model.replay.kindsUsed().stream()
                .filter(kind -> kind != Access.Kind.READ && kind != Access.Kind.WRITE)
                .toList();
        return claim(
                "variables",
                describe(variables, List.of(stronger)),
                describe(graph.model.variables(), used),
                Optional::empty);
    }

    private static String describe(int variables, List<Access.Kind> stronger) {
        return stronger.isEmpty() ? Integer.toString(variables) : variables + " with " + stronger;
    }

    boolean holds() {
        return claims.stream().allMatch(Claim::holds);
    }
}
