package io.github.fairsync.stress.simulation;

import java.util.ArrayDeque;
import java.util.Queue;

/**
 * {@code ReentrantLock} round one line of data. Its state and the ends of its line share a cache line. A waiter parks
 * almost at once. The first in line, each time it is woken, tries twice as often as the time before.
 */
final class JdkLockModel implements Structure {
    /** The accesses in a call by a lone thread. */
    static final int ACCESSES = 3;

    /** After its first attempt a thread makes so many more: two before it has a node, and one after. */
    private static final int RETRIES_BEFORE_JOINING = 3;

    private static final int MOST_RETRIES = 255;

    private final boolean fair;
    private final long spin;
    private final long refusal;
    private final CacheLine state;
    private final CacheLine data;
    private final Queue<Strand> line = new ArrayDeque<>();
    private boolean locked;

    JdkLockModel(Machine machine, boolean fair) {
        this.fair = fair;
        spin = machine.costs.of(Cost.SPIN);
        refusal = machine.costs.of(Cost.REFUSAL);
        state = machine.newLine();
        data = machine.newLine();
    }

    @Override
    public void call(Strand thread, Runnable then) {
        Runnable inside = () -> thread.write(data, () -> release(thread, then));
        attempt(thread, inside, () -> persist(thread, RETRIES_BEFORE_JOINING, inside));
    }

    private void persist(Strand thread, int retries, Runnable then) {
        if (retries == 0) {
            join(thread, then);
        } else {
            thread.work(refusal, () -> retry(thread, then, () -> persist(thread, retries - 1, then)));
        }
    }

    private void attempt(Strand thread, Runnable success, Runnable failure) {
        thread.write(state, () -> {
            if (mayTake(thread)) {
                locked = true;
                success.run();
            } else {
                failure.run();
            }
        });
    }

    private void retry(Strand thread, Runnable success, Runnable failure) {
        thread.read(state, () -> {
            if (mayTake(thread)) {
                attempt(thread, success, failure);
            } else {
                failure.run();
            }
        });
    }

    private boolean mayTake(Strand thread) {
        return !locked && (!fair || line.isEmpty() || line.peek() == thread);
    }

    private void join(Strand thread, Runnable then) {
        thread.write(state, () -> {
            line.add(thread);
            await(thread, 0, 0, then);
        });
    }

    private void await(Strand thread, int allowed, int retries, Runnable then) {
        Runnable failure = () -> {
            if (retries > 0) {
                thread.work(spin, () -> await(thread, allowed, retries - 1, then));
            } else if (!thread.asleep) {
                thread.asleep = true;
                await(thread, allowed, 0, then);
            } else {
                int more = Math.min(2 * allowed + 1, MOST_RETRIES);
                thread.park(Agenda.NEVER, () -> await(thread, more, more, then));
            }
        };
        if (line.peek() == thread) {
            retry(thread, () -> leaveLine(then), failure);
        } else {
            failure.run();
        }
    }

    private void leaveLine(Runnable then) {
        line.remove().asleep = false;
        then.run();
    }

    private void release(Strand thread, Runnable then) {
        thread.write(state, () -> {
            locked = false;
            if (line.isEmpty()) {
                then.run();
            } else {
                thread.wake(line.element(), then);
            }
        });
    }
}
