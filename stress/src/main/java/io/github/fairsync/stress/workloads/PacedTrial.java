package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.subjects.Intake;
import io.github.fairsync.stress.subjects.PacedSubjects;
import io.github.fairsync.stress.subjects.Parts;
import io.github.fairsync.stress.subjects.Permits;
import io.github.fairsync.stress.subjects.ProgramSubjects;
import io.github.fairsync.stress.subjects.Subject;
import io.github.fairsync.stress.subjects.TenantSubjects;
import io.github.fairsync.stress.subjects.Tuning;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.IntFunction;

/** Carries out a workload that has a calibrated pace, at one point, on a fresh instance and with fresh threads. */
final class PacedTrial {
    private static final int QUIET_THREADS = 8;
    private static final int COMPUTING_THREADS = 4;
    private static final long COMPUTING_STEP_NANOS = 20_000;
    private static final long DRAIN_PERIOD_NANOS = 200_000;

    private static final int WORK_WARM_UP_CALLS = 50_000;
    private static final int WORK_WARM_UP_ROUNDS = 500;

    /** A server has far more code to compile than a pool. */
    private static final int HTTP_WARM_UPS = 3;

    private final Trial trial;
    private final Shape shape;
    private final List<Stint> stints;

    private PacedTrial(Trial trial, Shape shape, List<Stint> stints) {
        this.trial = trial;
        this.shape = shape;
        this.stints = stints;
    }

    static void warmUp(Trial trial) throws InterruptedException {
        warmUpTheWork();
        if (trial.workload() == Workload.TENANTS_HTTP) {
            warmUpWithTheFlood(trial, trial.pace().warmUp().times(HTTP_WARM_UPS));
            return;
        }
        List<Shape> shapes = Points.forWarmUp(trial.workload(), trial.shape());
        trial.pace().warmUp().run(time -> {
            for (Shape shape : shapes) {
                new PacedTrial(trial, shape, Stint.warmUp(time.dividedBy(shapes.size()))).run();
            }
        });
        if (trial.workload() == Workload.TENANTS) {
            warmUpWithTheFlood(trial, trial.pace().warmUp());
        }
    }

    /**
     * Has the work compiled while a core is free. Until then it takes tens of times its calibrated time, so that a crowd never
     * rests, and a compiler that is starved looks like one that has settled.
     */
    private static void warmUpTheWork() {
        for (int call = 0; call < WORK_WARM_UP_CALLS; call++) {
            Pace.work(call, WORK_WARM_UP_ROUNDS);
        }
    }

    /** The stints are long, since a flood takes longer to build up than a brief one lasts. */
    private static void warmUpWithTheFlood(Trial trial, WarmUp warmUp) throws InterruptedException {
        warmUp.run(time -> new PacedTrial(trial, trial.shape(), Stint.measurement(time)).run());
    }

    static Map<Metric, Double> measure(Trial trial) throws InterruptedException {
        return new PacedTrial(
                        trial, trial.shape(), Stint.measurement(trial.pace().duration()))
                .run();
    }

    private Map<Metric, Double> run() throws InterruptedException {
        if (trial.workload().isProgram()) {
            return program(create(ProgramSubjects.parts(), shape.threads()));
        }
        return switch (trial.workload()) {
            case CONNECTIONS -> connections(create(PacedSubjects.semaphores(), shape.threads()));
            case READERS -> readers(create(PacedSubjects.readWriteLocks(), shape.threads()));
            case BURSTS -> bursts(create(PacedSubjects.pools(), shape.consumers()));
            case TENANTS -> tenants(PacedSubjects.tenantPools()).inPool();
            case TENANTS_HTTP -> tenants(PacedSubjects.keyedPools()).overHttp();
            case COSTS -> new Costs(create(TenantSubjects.sharingPools(), shape.consumers()), shape).run(lastStint());
            case OVERLOAD ->
                new Overload(create(TenantSubjects.overloadedPools(), shape.consumers()), shape).run(lastStint());
            case KEYED_PERMITS ->
                SharedPermits.run(create(TenantSubjects.semaphores(), shape.threads()), shape, lastStint());
            default -> drainAndCall(create(PacedSubjects.callees(), shape.threads() + QUIET_THREADS));
        };
    }

    private <T> T create(List<? extends Subject<? extends T>> subjects, int threads) {
        int permits = shape.get(Knob.PERMITS) == 0 ? Tuning.USUAL_PERMITS : (int) shape.get(Knob.PERMITS);
        return Subject.create(subjects, trial.subject(), new Tuning(threads, permits, trial.maxPause()));
    }

    /** A workload that only sleeps needs no rehearsal. */
    private Stint lastStint() {
        return stints.get(stints.size() - 1);
    }

    private int rounds(Knob knob) {
        return trial.calibration().rounds(shape.get(knob));
    }

    private PacedCrew crew(IntFunction<Operation> operations) {
        int rounds = trial.calibration().roundsBetweenTimedCalls(shape.get(Knob.WORK));
        return new PacedCrew(stints).busy(shape.threads(), rounds, operations);
    }

    private Map<Metric, Double> program(Parts parts) throws InterruptedException {
        Calibration calibration = trial.calibration();
        int calls = (int) shape.get(Knob.CALLS);
        long work = shape.get(Knob.WORK);
        return switch (trial.workload()) {
            case SERVER ->
                new Server(
                                shape,
                                Programs.requests(parts, calibration, calls, work / calls)
                                        .apply(0))
                        .run(stints);
            case SEVERAL ->
                new PacedCrew(stints)
                        .busy(shape.threads(), 0, Programs.requests(parts, calibration, calls, work))
                        .run();
            case STRIPES -> crew(Programs.stripes(parts, rounds(Knob.INSIDE))).run();
            case NESTED -> crew(Programs.nested(parts)).run();
            case FUNNEL ->
                crew(thread -> Programs.offer(parts.queue()))
                        .beside(1, DRAIN_PERIOD_NANOS, Programs.drain(parts.queue()))
                        .run();
            case MIXED ->
                crew(thread -> Calls.offerAndPoll(parts.queue()))
                        .beside(COMPUTING_THREADS, 0, call -> calibration.work(COMPUTING_STEP_NANOS))
                        .run();
            default -> throw new IllegalArgumentException(trial.workload() + " is not a program");
        };
    }

    private Map<Metric, Double> connections(Permits permits) throws InterruptedException {
        return crew(thread -> Calls.sleepWith(permits, shape.get(Knob.INSIDE))).run();
    }

    private Map<Metric, Double> readers(ReadWriteLock lock) throws InterruptedException {
        return crew(thread -> Calls.readOrWrite(lock, (int) shape.get(Knob.WRITES), rounds(Knob.INSIDE), thread))
                .run();
    }

    private Map<Metric, Double> bursts(ThreadPoolExecutor pool) throws InterruptedException {
        return new Bursts(pool, (int) shape.get(Knob.BURST), rounds(Knob.WORK)).run(shape.threads(), stints);
    }

    private Tenants tenants(List<Subject<ThreadPoolExecutor>> pools) {
        return new Tenants(create(pools, shape.consumers()), shape, rounds(Knob.WORK), stints);
    }

    private Map<Metric, Double> drainAndCall(Object instance) throws InterruptedException {
        if (!(instance instanceof Intake intake)) {
            return call(instance);
        }
        Thread consumer = new Thread(() -> drain(intake.queue()), "consumer");
        consumer.start();
        try {
            return call(instance);
        } finally {
            consumer.interrupt();
            consumer.join();
        }
    }

    private static void drain(BlockingQueue<Object> queue) {
        try {
            while (true) {
                queue.take();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt(); // the producers have ended
        }
    }

    private Map<Metric, Double> call(Object instance) throws InterruptedException {
        IntFunction<Operation> calls = Calls.on(instance, rounds(Knob.INSIDE));
        return switch (trial.workload()) {
            case REQUESTS -> new Requests(shape.threads(), rounds(Knob.WORK), calls).run(stints);
            case QUIET -> crew(calls).quiet(QUIET_THREADS, quiet(calls)).run();
            case OCCASIONAL ->
                new PacedCrew(stints)
                        .occasional(shape.threads(), shape.get(Knob.SLEEP), rounds(Knob.WORK), calls)
                        .run();
            default -> crew(calls).run();
        };
    }

    private IntFunction<Operation> quiet(IntFunction<Operation> calls) {
        Object monitor = new Object();
        return shape.get(Knob.MONITOR) == 0 ? calls : thread -> Calls.inside(monitor, calls.apply(thread));
    }
}
