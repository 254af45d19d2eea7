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
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Runs checks, and prints a line for each as it ends. */
public final class Report {
    private static final String ROW = "%-27s %7s  %-24s %9s  %-9s  %-9s  %s%n";
    private static final String LEGEND = """

            Bypass a / b: the most times one rival passes a waiter, if it began after the waiter's doorway / at any time.
            An exhaustive search covers every schedule, with any number of passages. A bounded one covers every schedule
            up to the stated values or elements, or else that many seeded random schedules.
            """;
    private static final int[][] SLOTS_AND_ACTIVE = {{8, 1}, {64, 1}, {256, 1}, {8, 2}, {256, 2}, {8, 4}, {256, 4}};

    private final List<Check> checks;

    /** Selects the checks by the name of their algorithm. */
    public Report(Predicate<String> wanted) {
        this(Check.all().stream()
                .filter(check -> wanted.test(check.algorithm()))
                .toList());
    }

    Report(List<Check> checks) {
        this.checks = checks;
    }

    public boolean isEmpty() {
        return checks.isEmpty();
    }

    /** Returns whether every claim held. */
    public boolean run(PrintWriter out) {
        out.printf(ROW, "", "", "", "", "claimed", "found", "");
        out.printf(ROW, "algorithm", "threads", "search", "states", "bypass", "bypass", "result");
        List<String> otherClaims = new ArrayList<>();
        int failed = 0;
        for (Check check : checks) {
            Finding finding = check.run();
            printRow(check, finding, out);
            otherClaims.add("  " + check + ": " + describeOtherClaims(finding));
            failed += finding.holds() ? 0 : 1;
        }
        out.println(LEGEND);
        out.println("The same searches also found:");
        otherClaims.forEach(out::println);
        out.println();
        out.println("Shared accesses of one entry to a ring with n slots, k of them active:");
        out.println(stepCounts().text());
        out.printf("%d of %d checks passed.%n", checks.size() - failed, checks.size());
        out.flush();
        return failed == 0;
    }

    private static void printRow(Check check, Finding finding, PrintWriter out) {
        Finding.Claim bypass = finding.claims.stream()
                .filter(claim -> claim.property().equals(Finding.BYPASS))
                .findFirst()
                .orElse(new Finding.Claim(Finding.BYPASS, "-", "-"));
        out.printf(
                ROW,
                check.algorithm(),
                check.threads(),
                finding.coverage,
                String.format(Locale.ROOT, "%,d", finding.states),
                bypass.claimed(),
                bypass.found(),
                finding.holds() ? "ok" : "FAILED");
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
        table.add(stepCounts("algorithm1", StateRing::new));
        table.add(stepCounts("algorithm2", BitRing::new));
        table.add(stepCounts("fast", FastRing::new));
        table.add(stepCounts("adaptive", AdaptiveRing::new));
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
