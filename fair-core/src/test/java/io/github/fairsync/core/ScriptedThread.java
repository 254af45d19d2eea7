package io.github.fairsync.core;

import io.github.fairsync.testing.Actor;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/**
 * A thread that makes one call of a lock at a time, when a script tells it to. Writing the outcome publishes its holds.
 *
 * @param <C> the type of the calls
 */
abstract class ScriptedThread<C> {
    private final BlockingQueue<Runnable> orders = new LinkedTransferQueue<>();
    private volatile String outcome = "idle";
    private boolean dismissed;
    private boolean interrupted;
    C call;

    private final Actor<Void> actor = Actor.run(() -> {
        while (!dismissed) {
            orders.take().run();
        }
    });

    // These three run on the thread itself.

    abstract Object make(C next) throws Exception;

    /** Notes what it holds after a call, and returns all that the lock says about that. */
    abstract Object noteHolds();

    abstract void unlockAll();

    final void begin(C next, boolean interruptFirst) {
        call = next;
        interrupted = interruptFirst;
        outcome = null;
        orders.add(() -> {
            if (interruptFirst) {
                Thread.currentThread().interrupt();
            }
            Object result;
            try {
                result = make(next);
            } catch (Exception e) {
                result = e.getClass().getSimpleName();
            }
            outcome = result + ", holds " + noteHolds() + (Thread.interrupted() ? ", interrupted" : "");
        });
    }

    /** Returns whether it did. A call gets one interrupt at most, since whether two merge is a race. */
    final boolean interrupt() {
        if (interrupted) {
            return false;
        }
        interrupted = true;
        thread().interrupt();
        return true;
    }

    final boolean isBusy() {
        return outcome == null;
    }

    final void awaitReturn() {
        Actor.awaitTrue("the call returns", () -> !isBusy());
    }

    final Thread thread() {
        return actor.thread();
    }

    @Override
    public final String toString() {
        return call + " -> " + (isBusy() ? "blocked" : outcome);
    }

    /** Has each thread give up its holds and end, and signals those that still wait on the lock's condition. */
    static void dismiss(List<? extends ScriptedThread<?>> threads, Lock lock, Condition condition) {
        for (ScriptedThread<?> each : threads) {
            each.orders.add(() -> {
                each.unlockAll();
                each.dismissed = true;
            });
        }
        Actor.awaitTrue("the threads end", () -> {
            if (lock.tryLock()) {
                condition.signalAll();
                lock.unlock();
            }
            return threads.stream().allMatch(ScriptedThread::isDone);
        });
        for (ScriptedThread<?> each : threads) {
            each.actor.join();
        }
    }

    private boolean isDone() {
        return actor.isDone();
    }
}
