package io.github.fairsync.stress.check;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.ring.AdaptiveRing;
import io.github.fairsync.core.classic.ring.BitRing;
import io.github.fairsync.core.classic.ring.FastRing;
import io.github.fairsync.core.classic.ring.StateRing;
import io.github.fairsync.stress.report.Table;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** Runs checks, and prints a line for each as it ends. */
public final class Report {
    private static final String AFTER_NAME = "  %7s  %-24s %9s  %-9s  %-9s  %s";
    private static final String LEGEND = """

            Bypass a / b: the most times one rival passes a waiter, if it began after the waiter's doorway / at any time.
            An exhaustive search covers every schedule, with any number of passages. A bounded one covers every schedule
            up to the stated values or elements, or else that many seeded random schedules.
            """;
    private static final int[][] SLOTS_AND_ACTIVE = {{8, 1}, {64, 1}, {256, 1}, {8, 2}, {256, 2}, {8, 4}, {256, 4}};

    private static final Map<String, BiFunction<Memory, Integer, Protocol>> RINGS = new TreeMap<>(Map.of(
            "algorithm1",
            StateRing::new,
            "algorithm2",
            BitRing::new,
            "fast",
            FastRing::new,
            "adaptive",
            AdaptiveRing::new));

    final List<Check> checks;

    Report(List<Check> checks) {
        this.checks = checks;
    }

    /** Returns whether every claim held. */
    public boolean run(PrintWriter out) {
        printRow(out, "", "", "", "", "claimed", "found", "");
        printRow(out, "algorithm", "threads", "search", "states", "bypass", "bypass", "result");
        List<String> otherClaims = new ArrayList<>();
        List<String> failures = new ArrayList<>();
        int passed = 0;
        for (Check check : checks) {
            try {
                Finding finding = check.run();
                printRow(check, finding, out);
                otherClaims.add("  " + check + ": " + describeOtherClaims(finding));
                finding.claims.stream()
                        .filter(claim -> !claim.holds())
                        .forEach(claim -> explain(check, claim, failures));
                passed += finding.holds() ? 1 : 0;
            } catch (StateGraph.TooLarge | OutOfMemoryError e) {
                printRow(out, check.algorithm(), check.threads(), "unfinished", "-", "-", "-", "TOO LARGE");
                String limit = e instanceof OutOfMemoryError
                        ? "the heap holds; give java a larger -Xmx, or"
                        : "a search can keep;";
                failures.add(check + ": there are more states than " + limit + " use fewer threads.");
                failures.add("");
            }
        }
        out.println(LEGEND);
        if (!otherClaims.isEmpty()) {
            out.println("The same searches also found:");
            otherClaims.forEach(out::println);
            out.println();
        }
        if (checks.stream().anyMatch(check -> RINGS.containsKey(check.algorithm()))) {
            out.println("Shared accesses of one entry to a ring with n slots, k of them active:");
            out.println(stepCounts().text());
        }
        failures.forEach(out::println);
        out.printf("%d of %d checks passed.%n", passed, checks.size());
        out.flush();
        return passed == checks.size();
    }

    private static void explain(Check check, Finding.Claim claim, List<String> lines) {
        lines.add(check + ": " + describe(claim) + ".");
        lines.add(
                claim.refutation().isPresent()
                        ? "The shortest schedule that refutes the claim:"
                        : "No single schedule refutes the claim, but it is not exact.");
        claim.refutation().ifPresent(schedule -> lines.addAll(schedule.lines()));
        lines.add("");
    }

    private void printRow(Check check, Finding finding, PrintWriter out) {
        Optional<Finding.Claim> bypass = finding.claims.stream()
                .filter(claim -> claim.property().equals(Finding.BYPASS))
                .findFirst();
        printRow(
                out,
                check.algorithm(),
                check.threads(),
                finding.coverage,
                String.format(Locale.ROOT, "%,d", finding.states),
                bypass.map(Finding.Claim::claimed).orElse("-"),
                bypass.map(Finding.Claim::found).orElse("-"),
                finding.holds() ? "ok" : "FAILED");
    }

    private void printRow(PrintWriter out, Object... cells) {
        int width =
                checks.stream().mapToInt(check -> check.algorithm().length()).reduce("algorithm".length(), Math::max);
        out.println(String.format(Locale.ROOT, "%-" + width + "s" + AFTER_NAME, cells)
                .stripTrailing());
        out.flush();
    }

    private static String describeOtherClaims(Finding finding) {
        return finding.claims.stream()
                .filter(claim -> !claim.property().equals(Finding.BYPASS))
                .map(Report::describe)
                .collect(Collectors.joining("; "));
    }

    private static String describe(Finding.Claim claim) {
        if (!claim.holds()) {
            return claim.property() + " = " + claim.found() + " BUT CLAIMED " + claim.claimed();
        }
        return claim.found().equals(Finding.YES) ? claim.property() : claim.property() + " = " + claim.found();
    }

    private static Table stepCounts() {
        List<String> headings = new ArrayList<>(List.of("ring"));
        for (int[] setting : SLOTS_AND_ACTIVE) {
            headings.add("n=" + setting[0] + ",k=" + setting[1]);
        }
        Table table = new Table(headings);
        RINGS.forEach((name, ring) -> table.add(stepCounts(name, ring)));
        return table;
    }

    private static List<String> stepCounts(String name, BiFunction<Memory, Integer, Protocol> ring) {
        List<String> cells = new ArrayList<>(List.of(name));
        for (int[] setting : SLOTS_AND_ACTIVE) {
            cells.add(Integer.toString(StepCounter.entrySteps(ring, setting[0], setting[1])));
        }
        return cells;
    }
}
