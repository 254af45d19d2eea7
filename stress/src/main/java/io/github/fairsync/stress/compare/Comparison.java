package io.github.fairsync.stress.compare;

import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.report.Setting;
import io.github.fairsync.stress.subjects.Subject;
import io.github.fairsync.stress.workloads.Calibration;
import io.github.fairsync.stress.workloads.Knob;
import io.github.fairsync.stress.workloads.Pace;
import io.github.fairsync.stress.workloads.Shape;
import io.github.fairsync.stress.workloads.Trial;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs contests. The subjects take turns at each point, so that a change in the machine's load falls on them all. */
public final class Comparison {
    private final Environment environment;
    private final Timing timing;
    private final PrintWriter progress;
    private final String machine;
    private Calibration calibration = Calibration.NONE;
    private boolean failures;

    /** Hears of each point after each run, counted from 1. The rows hold the medians of the runs so far. */
    public interface Listener {
        void measured(List<Row> rows, int run, int runs) throws IOException;
    }

    public Comparison(Environment environment, Timing timing, PrintWriter progress) {
        this.environment = environment;
        this.timing = timing;
        this.progress = progress;
        this.machine = Hardware.describe();
    }

    /** Gives {@code listener} a row for each subject. One that fails is reported and left out, and the others go on. */
    public void run(Contest contest, Listener listener) throws IOException, InterruptedException {
        if (contest.workload().isPaced() && calibration.equals(Calibration.NONE)) {
            calibration = Calibration.measure();
            progress.println("calibrated: " + calibration.describe());
        }
        Results results = new Results(contest.subjects());
        int runs = contest.workload().isExact() ? 1 : timing.runs();
        for (int run = 1; run <= runs; run++) {
            Map<Subject<?>, Fork> forks = new HashMap<>();
            try {
                for (Shape shape : contest.shapes()) {
                    takeTurns(contest, shape, forks, results);
                    listener.measured(results.rows(setting(contest, shape), machine, basis(contest, run)), run, runs);
                }
            } finally {
                forks.values().forEach(Fork::close);
            }
        }
    }

    public boolean hasFailures() {
        return failures;
    }

    public Setting setting(Contest contest, Shape shape) {
        return new Setting(
                contest.workload().toString(),
                shape.label(),
                shape.keys(),
                shape.get(Knob.WORK),
                shape.variant(),
                timing.pace(contest.workload(), environment).think(),
                environment.cores(),
                environment.busy(),
                environment.jvm().version(),
                environment.options());
    }

    /** A subject's JVM starts for its first turn and ends after its last, so that neither disturbs another's turn. */
    private void takeTurns(Contest contest, Shape shape, Map<Subject<?>, Fork> forks, Results results)
            throws IOException, InterruptedException {
        Setting setting = setting(contest, shape);
        boolean last = shape.equals(contest.shapes().get(contest.shapes().size() - 1));
        for (Subject<?> subject : results.subjects()) {
            Fork fork = forks.get(subject);
            if (fork == null) {
                fork = environment.fork(trial(contest, subject, contest.largest()), progress::println);
                forks.put(subject, fork);
            }
            Map<Metric, Double> figures = measure(trial(contest, subject, shape), fork);
            if (figures.isEmpty() || (last && !fork.finish())) {
                progress.printf("FAILED: %s on %s%n", subject.name(), setting.brief());
                results.drop(subject);
                failures = true;
            } else {
                results.add(subject, setting, figures);
            }
        }
    }

    /** Returns a trial's figures with the time stolen meanwhile, or none if it fails. */
    private Map<Metric, Double> measure(Trial trial, Fork fork) throws IOException {
        CoreTime start = CoreTime.now();
        Map<Metric, Double> figures = new HashMap<>(environment.run(trial, fork));
        if (!figures.isEmpty() && !trial.workload().isExact()) {
            CoreTime.now().stolenSince(start).ifPresent(stolen -> figures.put(Metric.STOLEN, stolen));
        }
        return figures;
    }

    private String basis(Contest contest, int runs) {
        if (contest.workload().isExact()) {
            return "";
        }
        long millis = timing.pace(contest.workload(), environment).duration().toMillis();
        return (runs == 1 ? "one run" : "median of " + runs + " runs") + " of " + millis + " ms";
    }

    private Trial trial(Contest contest, Subject<?> subject, Shape shape) {
        Pace pace = timing.pace(contest.workload(), environment);
        return new Trial(contest.workload(), subject.name(), shape, pace, environment.maxPause(), calibration);
    }
}
