package io.github.fairsync.stress.faults;

import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A program that runs subjects' {@link Trials} under a fault. Its arguments are a {@link Kind} and the subjects. */
final class Ordeal {
    private static final long STACK_BYTES = 256 * 1024;
    private static final int WARM_UP_PASSES = 20_000;
    private static final long POLL_NANOS = 200_000;
    private static final long LIMIT_NANOS = TimeUnit.SECONDS.toNanos(60);

    enum Kind {
        /** Nothing has run before, so classes are loaded and call sites linked with no stack to spare. */
        COLD_STACK,
        /** The fast paths are compiled, and the waits that they have never seen make them deoptimize. */
        HOT_STACK,
        VIRTUAL_STACK,
        HEAP
    }

    private Ordeal() {}

    public static void main(String[] arguments) throws Exception {
        Kind kind = Kind.valueOf(arguments[0]);
        Fault fault = kind == Kind.HEAP ? new Fault.FullHeap() : new Fault.DeepStack();
        ThreadFactory victims = kind == Kind.VIRTUAL_STACK ? Crowd.virtualThreads() : Ordeal::smallThread;
        for (int i = 1; i < arguments.length; i++) {
            Subject subject = Subject.valueOf(arguments[i]);
            for (Map.Entry<String, Trials.Plan> plan : Trials.of(subject).entrySet()) {
                if (kind == Kind.HOT_STACK || kind == Kind.VIRTUAL_STACK) {
                    warmUp(subject);
                }
                System.out.print(subject + ", " + plan.getKey() + ": ");
                Trial trial = new Trial();
                plan.getValue().setUp(trial);
                System.out.println(run(trial, fault, victims) + " failed attempts");
            }
        }
    }

    static Thread smallThread(Runnable task) {
        Thread thread = new Thread(null, task, "victim", STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    }

    private static void warmUp(Subject subject) throws InterruptedException {
        Door door = Door.of(subject.create());
        for (int i = 0; i < WARM_UP_PASSES; i++) {
            door.pass();
        }
    }

    static int run(Trial trial, Fault fault, ThreadFactory victims) throws Exception {
        AtomicBoolean begun = new AtomicBoolean();
        FutureTask<Integer> attempts = new FutureTask<>(() -> {
            trial.prepare.run();
            begun.set(true);
            try {
                return fault.inflict(trial.call);
            } finally {
                fault.lift();
            }
        });
        Thread victim = victims.newThread(attempts);
        long start = System.nanoTime();
        BooleanSupplier over = () -> attempts.isDone() || System.nanoTime() - start > LIMIT_NANOS;
        // On a full heap a newer JDK's ReentrantLock polls, and names no blocker.
        BooleanSupplier parked =
                () -> (LockSupport.getBlocker(victim) != null || victim.getState() == Thread.State.TIMED_WAITING)
                        && begun.get();
        // These links take heap, so make them before the victim fills it.
        Checks.that(!over.getAsBoolean() && !parked.getAsBoolean() && victim.getState() == Thread.State.NEW, "ready");
        new FutureTask<>(() -> 0).run(); // as a waiter does when it ends
        victim.start();
        while (!parked.getAsBoolean() && !over.getAsBoolean()) {
            LockSupport.parkNanos(POLL_NANOS);
        }
        fault.endure(trial.rescue);
        while (!over.getAsBoolean()) {
            LockSupport.parkNanos(POLL_NANOS);
            if (victim.getState() == Thread.State.TIMED_WAITING) {
                fault.ease();
            }
        }
        fault.lift();
        if (!attempts.isDone()) {
            throw new AssertionError("the victim hangs in " + List.of(victim.getStackTrace()));
        }
        trial.afterCall.run();
        int failures = attempts.get();
        trial.finish();
        return failures;
    }
}
