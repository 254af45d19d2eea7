package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.subjects.Parts;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.locks.Lock;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** What the threads do in the workloads that are whole programs. */
final class Programs {
    private static final long LONG_HOLD_NANOS = 300;
    private static final long SHORT_HOLD_NANOS = 100;
    private static final int COUNTERS = 8;
    private static final int STRIPES = 16;
    private static final int ONE_NESTED_IN = 10;
    private static final long OFFER_NANOS = 50;
    private static final int BYTES_PER_ELEMENT = 40;

    private Programs() {}

    /** A request makes its calls in turn on a lock, the queue, the map and a second lock, and works before each. */
    static IntFunction<Operation> requests(Parts parts, Calibration calibration, int calls, long nanosBeforeEach) {
        Operation first = Calls.increment(parts.locks().get(), calibration.rounds(LONG_HOLD_NANOS));
        Operation queue = Calls.offerAndPoll(parts.queue());
        Operation second = Calls.increment(parts.locks().get(), calibration.rounds(SHORT_HOLD_NANOS));
        int rounds = calibration.rounds(nanosBeforeEach);
        return thread -> request -> {
            for (int step = 0; step < calls; step++) {
                long call = request * calls + step;
                Pace.work(call, rounds);
                switch (step % 4) {
                    case 0 -> first.call(call);
                    case 1 -> queue.call(call);
                    case 2 -> parts.counters().put(Operation.below(COUNTERS, Operation.random(thread, call)), 1L);
                    default -> second.call(call);
                }
            }
        };
    }

    /** Each call holds one of several locks, picked at random. */
    static IntFunction<Operation> stripes(Parts parts, int roundsInside) {
        Operation[] stripes = Stream.generate(parts.locks())
                .limit(STRIPES)
                .map(lock -> Calls.increment(lock, roundsInside))
                .toArray(Operation[]::new);
        return thread -> call -> stripes[Operation.below(STRIPES, Operation.random(thread, call))].call(call);
    }

    /** Each call uses the queue, and some do so while they hold a lock. */
    static IntFunction<Operation> nested(Parts parts) {
        Lock lock = parts.locks().get();
        Operation queue = Calls.offerAndPoll(parts.queue());
        return thread -> call -> {
            if (Operation.below(ONE_NESTED_IN, Operation.random(thread, call)) > 0) {
                queue.call(call);
                return;
            }
            lock.lock();
            try {
                queue.call(call);
            } finally {
                lock.unlock();
            }
        };
    }

    /** Returns room for all that a funnel's producers could offer, in case its consumer starves. */
    static long funnelBytes(Shape shape, Duration time) {
        int running = Math.min(shape.threads(), Runtime.getRuntime().availableProcessors());
        return running * time.toNanos() / (shape.get(Knob.WORK) + OFFER_NANOS * running) * BYTES_PER_ELEMENT;
    }

    static Operation offer(Queue<Object> queue) {
        return call -> queue.add(Operation.ELEMENT);
    }

    static Operation drain(Queue<Object> queue) {
        return call -> {
            while (queue.poll() != null) {
                // The elements carry no work.
            }
        };
    }
}
