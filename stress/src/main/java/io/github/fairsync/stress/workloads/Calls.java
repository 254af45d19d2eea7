package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.subjects.Intake;
import io.github.fairsync.stress.subjects.Permits;
import io.github.fairsync.stress.subjects.Store;
import io.github.fairsync.stress.subjects.Updater;
import java.util.Queue;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What one call of a paced workload is, for each kind of subject. Each ends with nothing held. */
final class Calls {
    private static final int KEYS = 1_000;
    private static final int PADDED_LONG = 32;

    private Calls() {}

    /** Returns each thread's call on an instance of one of {@link PacedSubjects#callees}. */
    @SuppressWarnings("unchecked") // every queue among them takes any object
    static IntFunction<Operation> on(Object instance, int roundsInside) {
        if (instance instanceof Store store) {
            return puts(store);
        }
        Operation operation;
        if (instance instanceof Lock lock) {
            operation = increment(lock, roundsInside);
        } else if (instance instanceof Permits permits) {
            operation = Operation.hold(permits, roundsInside);
        } else if (instance instanceof Updater updater) {
            operation = call -> updater.update(value -> value + 1);
        } else if (instance instanceof Intake intake) {
            operation = call -> intake.queue().put(Operation.ELEMENT);
        } else {
            operation = offerAndPoll((Queue<Object>) instance);
        }
        return thread -> operation;
    }

    /** The wait for the monitor is part of the call: a thread that pauses inside holds up the others. */
    static Operation inside(Object monitor, Operation operation) {
        return call -> {
            synchronized (monitor) {
                operation.call(call);
            }
        };
    }

    static Operation sleepWith(Permits permits, long nanos) {
        return call -> {
            permits.acquire().run();
            Window.sleepUntil(System.nanoTime() + nanos);
            permits.release().run();
        };
    }

    /** Only the writes are timed. */
    static Operation readOrWrite(ReadWriteLock sides, int percentWrites, int roundsInside, int thread) {
        Lock read = sides.readLock();
        Lock write = sides.writeLock();
        return new Operation() {
            @Override
            public void call(long call) {
                Lock lock = isTimed(call) ? write : read;
                lock.lock();
                try {
                    Pace.work(call, roundsInside);
                } finally {
                    lock.unlock();
                }
            }

            @Override
            public boolean isTimed(long call) {
                return Operation.below(100, Operation.random(thread, call)) < percentWrites;
            }
        };
    }

    static Operation offerAndPoll(Queue<Object> queue) {
        return call -> {
            if (!queue.offer(Operation.ELEMENT) || queue.poll() == null) {
                throw new IllegalStateException("the queue refused an element, or lost one");
            }
        };
    }

    static Operation increment(Lock lock, int roundsInside) {
        long[] counter = new long[PADDED_LONG];
        return call -> {
            lock.lock();
            try {
                Pace.work(counter[PADDED_LONG / 2]++, roundsInside);
            } finally {
                lock.unlock();
            }
        };
    }

    private static IntFunction<Operation> puts(Store store) {
        Object[] keys = IntStream.range(0, KEYS).boxed().toArray();
        for (Object key : keys) {
            store.put(key, key);
        }
        // A new value each time: a map may skip the write when the value is the one it has.
        return thread -> call -> store.put(keys[Operation.below(KEYS, Operation.random(thread, call))], new Object());
    }
}
