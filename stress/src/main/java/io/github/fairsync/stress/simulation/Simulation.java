package io.github.fairsync.stress.simulation;

import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.report.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/**
 * Runs the {@code paced} workload on a model.
 *
 * @param duration the simulated time that is measured, after half as long for settling
 */
public record Simulation(Costs costs, long seed, long duration) {
    /** The JDK's classes have nothing to learn, and take many steps when contended. So their runs end after these. */
    private static final long PEER_STEPS = 2_000_000;

    /** The release whose classes are modelled. */
    private static final int JAVA = 17;

    /** Returns the figures of one run. A JDK class has only a speed: its share is the scheduler's doing. */
    public Row run(Model model, Scene scene) {
        Machine machine = new Machine(scene.cores(), scene.threads(), costs, seed);
        Structure structure = model.build(machine, scene);
        long accessTime = Math.max(1, Math.round((double) costs.of(model.call) / model.accesses));
        long work = scene.work() * (100 + costs.of(Cost.DRAG_PERCENT)) / 100;
        List<Caller> callers = new ArrayList<>();
        for (int number = 0; number < scene.threads(); number++) {
            callers.add(new Caller(machine, machine.newThread(accessTime), structure, work));
        }
        callers.forEach(Caller::start);

        long steps = model.isOurs() ? Long.MAX_VALUE : PEER_STEPS;
        machine.run(duration / 2, steps / 2);
        callers.forEach(Caller::reset);
        long from = machine.now();
        machine.run(from + duration, steps);

        LongSummaryStatistics calls =
                callers.stream().mapToLong(caller -> caller.calls).summaryStatistics();
        double speed = 1e9 * calls.getSum() / Math.max(1, machine.now() - from);
        double share = (double) calls.getMin() / Math.max(1, calls.getMax());
        double worst = callers.stream().mapToLong(Caller::worst).max().orElseThrow();
        return row(
                model,
                scene,
                model.isOurs()
                        ? Map.of(Metric.SPEED, speed, Metric.SHARE, share, Metric.WORST, worst)
                        : Map.of(Metric.SPEED, speed));
    }

    private Row row(Model model, Scene scene, Map<Metric, Double> figures) {
        Setting setting = new Setting(
                "paced",
                Integer.toString(scene.threads()),
                0,
                scene.work(),
                "",
                true,
                scene.cores(),
                false,
                JAVA,
                scene.options());
        return new Row(
                setting,
                model.toString(),
                model.family().get(1).toString(),
                model.family().get(2).toString(),
                figures,
                "simulated",
                "simulated with seed " + seed);
    }

    /** A thread that calls and works in turn. */
    private static final class Caller {
        private static final long NOT_CALLING = Long.MAX_VALUE;

        private final Machine machine;
        private final Strand thread;
        private final Structure structure;
        private final long work;
        private final Runnable call = this::call;
        private final Runnable returned = this::returned;
        private long calledAt = NOT_CALLING;
        private long calls;
        private long worst;

        Caller(Machine machine, Strand thread, Structure structure, long work) {
            this.machine = machine;
            this.thread = thread;
            this.structure = structure;
            this.work = work;
        }

        void start() {
            thread.start(call);
        }

        void reset() {
            calls = 0;
            worst = 0;
        }

        /** A call that has not returned counts too. */
        long worst() {
            return Math.max(worst, machine.now() - calledAt);
        }

        private void call() {
            calledAt = machine.now();
            structure.call(thread, returned);
        }

        /** The work varies by a tenth either way, or threads would fall into step and never meet. */
        private void returned() {
            calls++;
            worst = worst();
            calledAt = NOT_CALLING;
            thread.work(Math.round(work * (0.9 + 0.2 * machine.random.nextDouble())), call);
        }
    }
}
