package io.github.fairsync.core;

import static io.github.fairsync.core.Calls.ask;
import static io.github.fairsync.core.Calls.done;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Actor;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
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

    private enum Call {
        LOCK(4, Kind.PLAIN, play -> done(play.lock::lock)),
        LOCK_INTERRUPTIBLY(2, Kind.INTERRUPTIBLE_LOCKING, play -> done(play.lock::lockInterruptibly)),
        TRY_LOCK(1, Kind.PLAIN, play -> play.lock.tryLock()),
        TRY_LOCK_NO_TIME(1, Kind.PLAIN, play -> play.lock.tryLock(Long.MIN_VALUE, DAYS)),
        TRY_LOCK_FOR_LONG(2, Kind.INTERRUPTIBLE_LOCKING, play -> play.lock.tryLock(Long.MAX_VALUE - 1, NANOSECONDS)),
        TRY_LOCK_NULL(1, Kind.PLAIN, play -> play.lock.tryLock(1, null)),
        UNLOCK(14, Kind.PLAIN, play -> done(play.lock::unlock)),
        AWAIT(1, Kind.INTERRUPTIBLE_AWAIT, play -> done(play.condition::await)),
        AWAIT_UNINTERRUPTIBLY(1, Kind.UNINTERRUPTIBLE_AWAIT, play -> done(play.condition::awaitUninterruptibly)),
        AWAIT_TIME(1, Kind.INTERRUPTIBLE_AWAIT, play -> play.condition.await(1, DAYS)),
        AWAIT_NANOS(1, Kind.INTERRUPTIBLE_AWAIT, play -> play.condition.awaitNanos(Long.MAX_VALUE) > 0),
        AWAIT_UNTIL(1, Kind.INTERRUPTIBLE_AWAIT, play -> play.condition.awaitUntil(new Date(Long.MAX_VALUE))),
        AWAIT_NO_TIME(1, Kind.EXPIRED_AWAIT, play -> play.condition.await(-1, DAYS)),
        AWAIT_NO_NANOS(1, Kind.EXPIRED_AWAIT, play -> play.condition.awaitNanos(Long.MIN_VALUE) > 0),
        AWAIT_THE_PAST(1, Kind.EXPIRED_AWAIT, play -> play.condition.awaitUntil(new Date(Long.MIN_VALUE))),
        AWAIT_NULL_UNIT(1, Kind.PLAIN, play -> play.condition.await(1, null)),
        AWAIT_NULL_DATE(1, Kind.PLAIN, play -> play.condition.awaitUntil(null)),
        SIGNAL(4, Kind.PLAIN, play -> done(play.condition::signal)),
        SIGNAL_ALL(2, Kind.PLAIN, play -> done(play.condition::signalAll)),
        HAS_WAITERS(1, Kind.PLAIN, play -> ask(play.lock, "hasWaiters", Condition.class, play.condition)),
        COUNT_WAITERS(1, Kind.PLAIN, play -> ask(play.lock, "getWaitQueueLength", Condition.class, play.condition)),
        FOREIGN_CONDITION(1, Kind.PLAIN, play -> ask(play.lock, "hasWaiters", Condition.class, play.foreign)),
        NULL_CONDITION(1, Kind.PLAIN, play -> ask(play.lock, "getWaitQueueLength", Condition.class, null)),
        NULL_THREAD(1, Kind.PLAIN, play -> ask(play.lock, "hasQueuedThread", Thread.class, null));

        static final List<Call> DECK = Calls.deck(values(), call -> call.weight);

        final int weight;
        final Kind kind;
        final Body body;

        Call(int weight, Kind kind, Body body) {
            this.weight = weight;
            this.kind = kind;
            this.body = body;
        }
    }

    /** One script on one lock. */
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
                workers.add(new Worker());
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
                seen.add(step + ": " + workers + " " + ask(lock, "isLocked") + " " + ask(lock, "hasQueuedThreads") + " "
                        + ask(lock, "getQueueLength") + " " + lock.toString().endsWith("[Unlocked]"));
            }
            ScriptedThread.dismiss(workers, lock, condition);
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

        private void interrupt(Worker worker) {
            if (worker.interrupt()) {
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
            return (Boolean) ask(lock, "hasQueuedThread", Thread.class, worker.thread());
        }

        private final class Worker extends ScriptedThread<Call> {
            int holds;

            @Override
            Object make(Call next) throws Exception {
                return next.body.run(Play.this);
            }

            @Override
            Object noteHolds() {
                holds = (Integer) ask(lock, "getHoldCount");
                return List.of(holds, ask(lock, "isHeldByCurrentThread"));
            }

            @Override
            void unlockAll() {
                for (int i = 0; i < holds; i++) {
                    lock.unlock();
                }
            }

            boolean isParkedOn(Object blocker) {
                return LockSupport.getBlocker(thread()) == blocker && thread().getState() != Thread.State.RUNNABLE;
            }
        }
    }
}
