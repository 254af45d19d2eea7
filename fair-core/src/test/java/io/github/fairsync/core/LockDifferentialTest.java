package io.github.fairsync.core;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Actor;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Plays one seeded script on a fair ReentrantLock and on a FairLock, and compares all that their callers see. A step is
 * one call by one thread, or an interrupt, and the next begins only when every thread has returned or is blocked.
 */
@SuppressWarnings({"JavaUtilDate", "WaitNotInLoop", "LockNotBeforeTry", "ImmutableEnumChecker"})
class LockDifferentialTest {
    private static final int SCRIPTS = Boolean.getBoolean("fairsync.thorough") ? 300 : 10;
    private static final int STEPS = 200;

    @ParameterizedTest
    @ValueSource(strings = {"strict", "bypass", "around"})
    void callersSeeWhatTheyWouldWithReentrantLock(String kind) {
        // A ring lets a group in together, so a lock in one has an exact order only with one waiter at a time.
        boolean ordered = !kind.equals("around");
        for (int seed = 0; seed < SCRIPTS; seed++) {
            FairLock ours = switch (kind) {
                case "strict" -> new FairLock();
                case "bypass" -> new FairLock(Fairness.bypass(3));
                default -> FairLock.around(new ReentrantLock());
            };
            long script = 31L * seed + kind.hashCode();
            assertThat(new Play(ours, new FairLock(), ordered).run(script))
                    .as("script %d", script)
                    .containsExactlyElementsOf(
                            new Play(new ReentrantLock(true), new ReentrantLock(), ordered).run(script));
        }
    }

    private enum Kind {
        PLAIN,
        INTERRUPTIBLE_LOCKING,
        /** Frees the lock and at once asks for it again. */
        EXPIRED_AWAIT,
        INTERRUPTIBLE_AWAIT,
        UNINTERRUPTIBLE_AWAIT
    }

    private interface Body {
        Object run(Play play) throws Exception;
    }

    private interface VoidBody {
        void run(Play play) throws Exception;
    }

    private static Body done(VoidBody body) {
        return play -> {
            body.run(play);
            return "done";
        };
    }

    private enum Call {
        LOCK(4, Kind.PLAIN, done(play -> play.lock.lock())),
        LOCK_INTERRUPTIBLY(2, Kind.INTERRUPTIBLE_LOCKING, done(play -> play.lock.lockInterruptibly())),
        TRY_LOCK(1, Kind.PLAIN, play -> play.lock.tryLock()),
        TRY_LOCK_NO_TIME(1, Kind.PLAIN, play -> play.lock.tryLock(Long.MIN_VALUE, DAYS)),
        TRY_LOCK_FOR_LONG(2, Kind.INTERRUPTIBLE_LOCKING, play -> play.lock.tryLock(Long.MAX_VALUE - 1, NANOSECONDS)),
        TRY_LOCK_NULL(1, Kind.PLAIN, play -> play.lock.tryLock(1, null)),
        UNLOCK(14, Kind.PLAIN, done(play -> play.lock.unlock())),
        AWAIT(1, Kind.INTERRUPTIBLE_AWAIT, done(play -> play.condition.await())),
        AWAIT_UNINTERRUPTIBLY(1, Kind.UNINTERRUPTIBLE_AWAIT, done(play -> play.condition.awaitUninterruptibly())),
        AWAIT_TIME(1, Kind.INTERRUPTIBLE_AWAIT, play -> play.condition.await(1, DAYS)),
        AWAIT_NANOS(1, Kind.INTERRUPTIBLE_AWAIT, play -> play.condition.awaitNanos(Long.MAX_VALUE) > 0),
        AWAIT_UNTIL(1, Kind.INTERRUPTIBLE_AWAIT, play -> play.condition.awaitUntil(new Date(Long.MAX_VALUE))),
        AWAIT_NO_TIME(1, Kind.EXPIRED_AWAIT, play -> play.condition.await(-1, DAYS)),
        AWAIT_NO_NANOS(1, Kind.EXPIRED_AWAIT, play -> play.condition.awaitNanos(Long.MIN_VALUE) > 0),
        AWAIT_THE_PAST(1, Kind.EXPIRED_AWAIT, play -> play.condition.awaitUntil(new Date(Long.MIN_VALUE))),
        AWAIT_NULL_UNIT(1, Kind.PLAIN, play -> play.condition.await(1, null)),
        AWAIT_NULL_DATE(1, Kind.PLAIN, play -> play.condition.awaitUntil(null)),
        SIGNAL(4, Kind.PLAIN, done(play -> play.condition.signal())),
        SIGNAL_ALL(2, Kind.PLAIN, done(play -> play.condition.signalAll())),
        HAS_WAITERS(1, Kind.PLAIN, play -> play.ask("hasWaiters", Condition.class, play.condition)),
        COUNT_WAITERS(1, Kind.PLAIN, play -> play.ask("getWaitQueueLength", Condition.class, play.condition)),
        FOREIGN_CONDITION(1, Kind.PLAIN, play -> play.ask("hasWaiters", Condition.class, play.foreign)),
        NULL_CONDITION(1, Kind.PLAIN, play -> play.ask("getWaitQueueLength", Condition.class, null)),
        NULL_THREAD(1, Kind.PLAIN, play -> play.ask("hasQueuedThread", Thread.class, null));

        static final List<Call> DECK = Stream.of(values())
                .flatMap(call -> Stream.generate(() -> call).limit(call.weight))
                .toList();

        final int weight;
        final Kind kind;
        final Body body;

        Call(int weight, Kind kind, Body body) {
            this.weight = weight;
            this.kind = kind;
            this.body = body;
        }
    }

    /** One script on one lock. The two classes share no type, so their monitoring methods are called by name. */
    private static final class Play {
        final Lock lock;
        final Condition condition;
        final Condition foreign;
        private final boolean ordered;
        private final List<Worker> workers = new ArrayList<>();

        /** Those that wait on the condition and have been neither signalled nor interrupted out of it, in order. */
        private final List<Worker> sleepers = new ArrayList<>();

        Play(Lock lock, Lock other, boolean ordered) {
            this.lock = lock;
            this.condition = lock.newCondition();
            this.foreign = other.newCondition();
            this.ordered = ordered;
        }

        List<String> run(long seed) {
            for (int i = ordered ? 4 : 2; i > 0; i--) {
                workers.add(new Worker(this));
            }
            Random random = new Random(seed);
            List<String> seen = new ArrayList<>();
            for (int step = 0; step < STEPS; step++) {
                Worker worker = workers.get(random.nextInt(workers.size()));
                Call call = Call.DECK.get(random.nextInt(Call.DECK.size()));
                boolean interrupt = random.nextInt(8) == 0;
                if (worker.isBusy()) {
                    if (interrupt) {
                        interrupt(worker);
                    }
                } else if (isAllowed(call)) {
                    begin(worker, call, interrupt);
                }
                Actor.awaitTrue("the threads settle after " + seen.size() + " steps", this::isSettled);
                seen.add(step + ": " + workers + " " + ask("isLocked") + " " + ask("hasQueuedThreads") + " "
                        + ask("getQueueLength") + " " + lock.toString().endsWith("[Unlocked]"));
            }
            dismiss();
            return seen;
        }

        /** One thread always stays out of the condition, to signal the others. */
        private boolean isAllowed(Call call) {
            return switch (call.kind) {
                case EXPIRED_AWAIT -> ordered || workers.stream().noneMatch(this::isQueued);
                case INTERRUPTIBLE_AWAIT, UNINTERRUPTIBLE_AWAIT -> sleepers.size() < workers.size() - 1;
                default -> true;
            };
        }

        private void begin(Worker worker, Call call, boolean interrupted) {
            worker.begin(call, interrupted);
            if (call.kind == Kind.INTERRUPTIBLE_AWAIT || call.kind == Kind.UNINTERRUPTIBLE_AWAIT) {
                Actor.awaitTrue("it awaits", () -> !worker.isBusy() || worker.isParkedOn(condition));
                if (worker.isBusy()) {
                    sleepers.add(worker);
                }
            } else if (call == Call.SIGNAL || call == Call.SIGNAL_ALL) {
                worker.awaitReturn();
                if (worker.holds > 0 && !sleepers.isEmpty()) {
                    sleepers.subList(0, call == Call.SIGNAL ? 1 : sleepers.size())
                            .clear();
                }
            }
        }

        /** A call gets one interrupt at most, since whether two merge is a race. */
        private void interrupt(Worker worker) {
            if (!worker.interrupted) {
                worker.interrupted = true;
                worker.thread().interrupt();
                if (worker.call.kind == Kind.INTERRUPTIBLE_LOCKING) {
                    worker.awaitReturn();
                } else if (worker.call.kind == Kind.INTERRUPTIBLE_AWAIT) {
                    sleepers.remove(worker);
                }
            }
        }

        /** A thread that is queued stays so only if an idle one holds the lock. */
        private boolean isSettled() {
            boolean held = workers.stream().anyMatch(worker -> !worker.isBusy() && worker.holds > 0);
            return workers.stream()
                    .allMatch(worker -> !worker.isBusy() || sleepers.contains(worker) || (held && isQueued(worker)));
        }

        private boolean isQueued(Worker worker) {
            return (Boolean) ask("hasQueuedThread", Thread.class, worker.thread());
        }

        private void dismiss() {
            workers.forEach(Worker::dismiss);
            Actor.awaitTrue("the threads end", () -> {
                if (lock.tryLock()) {
                    condition.signalAll();
                    lock.unlock();
                }
                return workers.stream().allMatch(worker -> worker.actor.isDone());
            });
            workers.forEach(worker -> worker.actor.join());
        }

        Object ask(String method) {
            return unwrap(() -> lock.getClass().getMethod(method).invoke(lock));
        }

        Object ask(String method, Class<?> type, Object argument) {
            return unwrap(() -> lock.getClass().getMethod(method, type).invoke(lock, argument));
        }

        private static Object unwrap(Callable<Object> invocation) {
            try {
                return invocation.call();
            } catch (InvocationTargetException e) {
                return e.getCause().getClass().getSimpleName();
            } catch (Exception e) {
                throw new AssertionError(e);
            }
        }
    }

    /** A thread that makes one call at a time. Writing the outcome publishes its holds. */
    private static final class Worker {
        private final Play play;
        private final BlockingQueue<Runnable> orders = new LinkedTransferQueue<>();
        private final Actor<Void> actor;
        private volatile String outcome = "idle";
        private boolean dismissed;
        int holds;
        Call call;
        boolean interrupted;

        Worker(Play play) {
            this.play = play;
            actor = Actor.run(() -> {
                while (!dismissed) {
                    orders.take().run();
                }
            });
        }

        void begin(Call next, boolean interruptFirst) {
            call = next;
            interrupted = interruptFirst;
            outcome = null;
            orders.add(() -> {
                if (interruptFirst) {
                    Thread.currentThread().interrupt();
                }
                Object result;
                try {
                    result = next.body.run(play);
                } catch (Exception e) {
                    result = e.getClass().getSimpleName();
                }
                holds = (Integer) play.ask("getHoldCount");
                outcome = result + ", holds " + holds + " " + play.ask("isHeldByCurrentThread")
                        + (Thread.interrupted() ? ", interrupted" : "");
            });
        }

        void dismiss() {
            orders.add(() -> {
                for (int i = 0; i < holds; i++) {
                    play.lock.unlock();
                }
                dismissed = true;
            });
        }

        boolean isBusy() {
            return outcome == null;
        }

        boolean isParkedOn(Condition condition) {
            return LockSupport.getBlocker(thread()) == condition && thread().getState() != Thread.State.RUNNABLE;
        }

        void awaitReturn() {
            Actor.awaitTrue("the call returns", () -> !isBusy());
        }

        Thread thread() {
            return actor.thread();
        }

        @Override
        public String toString() {
            return call + " -> " + (isBusy() ? "blocked" : outcome);
        }
    }
}
