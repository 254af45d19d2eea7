package io.github.fairsync.stress.compare;

import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.report.Setting;
import io.github.fairsync.stress.report.Summary;
import io.github.fairsync.stress.report.Tables;
import java.io.PrintWriter;
import java.util.List;

/**
 * Prints a contest's results as they come. A paced workload gets a line for each point, and any other a table. Only
 * the medians of all runs go to {@code out}; what is known before that goes to {@code progress}.
 */
public final class Transcript {
    private final boolean paced;
    private final List<Setting> settings;
    private final PrintWriter out;
    private final PrintWriter progress;
    private final int labelWidth;
    private int headedRun;

    public Transcript(Comparison comparison, Contest contest, PrintWriter out, PrintWriter progress) {
        this.paced = contest.workload().isPaced();
        this.settings = contest.shapes().stream()
                .map(shape -> comparison.setting(contest, shape))
                .toList();
        this.out = out;
        this.progress = progress;
        this.labelWidth = settings.stream()
                .mapToInt(setting -> setting.size().length())
                .max()
                .orElse(0);
    }

    /** Takes what a {@link Comparison.Listener} is told. */
    public void print(List<Row> rows, int run, int runs) {
        PrintWriter writer = run == runs ? out : progress;
        if (rows.isEmpty()) {
            return;
        }
        Setting setting = rows.get(0).setting();
        if (!paced) {
            writer.print(
                    run == runs ? Tables.text(rows) : String.format("%s: run %d of %d%n", setting.brief(), run, runs));
        } else {
            Summary summary = new Summary(rows);
            if (headedRun != run) {
                headedRun = run;
                String basis = (run < runs ? "so far, " : "") + rows.get(0).basis();
                writer.printf("%s: %s (%s; %s)%n", setting.workload(), summary.title(), setting.conditions(), basis);
                writer.print(summary.heading(labelWidth));
            }
            writer.print(summary.lines(labelWidth));
            if (setting.equals(settings.get(settings.size() - 1))) {
                writer.println();
            }
        }
        writer.flush();
    }
}
