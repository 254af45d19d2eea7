package io.github.fairsync.core;

import static io.github.fairsync.core.Calls.ask;
import static io.github.fairsync.core.Calls.done;
import static java.util.concurrent.TimeUnit.DAYS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.internal.readwrite.ReadSide;
import io.github.fairsync.testing.Actor;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Plays one seeded script on a fair ReentrantReadWriteLock and on ours, and compares all that their callers see. A step
 * is one call by one thread, or an interrupt, and the next begins only when every thread has returned or is blocked.
 */
@SuppressWarnings({"WaitNotInLoop", "LockNotBeforeTry", "ImmutableEnumChecker"})
class ReadWriteDifferentialTest {
    private static final int SCRIPTS = Boolean.getBoolean("fairsync.thorough") ? 300 : 10;
    private static final int STEPS = 300;
    private static final int THREADS = 4;

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void callersSeeWhatTheyWouldWithTheJdksLock(int k) {
        for (int seed = 1_000 * k; seed < 1_000 * k + SCRIPTS; seed++) {
            assertThat(new Play(new FairReadWriteLock(Fairness.bypass(k)), new FairReadWriteLock()).run(seed))
                    .as("script %d", seed)
                    .containsExactlyElementsOf(
                            new Play(new ReentrantReadWriteLock(true), new ReentrantReadWriteLock()).run(seed));
        }
    }

    private enum Kind {
        PLAIN,
        TRY,
        READ,
        WRITE,
        AWAIT
    }

    private enum Call {
        READ(4, Kind.READ),
        READ_INTERRUPTIBLY(2, Kind.READ),
        READ_FOR_LONG(1, Kind.READ),
        READ_NO_TIME(1, Kind.PLAIN),
        READ_NULL_UNIT(1, Kind.PLAIN),
        TRY_READ(1, Kind.TRY),
        UNLOCK_READ(14, Kind.PLAIN),
        READ_CONDITION(1, Kind.PLAIN),
        WRITE(3, Kind.WRITE),
        WRITE_INTERRUPTIBLY(2, Kind.WRITE),
        WRITE_FOR_LONG(1, Kind.WRITE),
        WRITE_NO_TIME(1, Kind.PLAIN),
        TRY_WRITE(1, Kind.TRY),
        UNLOCK_WRITE(10, Kind.PLAIN),
        AWAIT(3, Kind.AWAIT),
        SIGNAL(3, Kind.PLAIN),
        COUNT_WAITERS(1, Kind.PLAIN),
        HAS_WAITERS(1, Kind.PLAIN),
        FOREIGN_CONDITION(1, Kind.PLAIN),
        NULL_CONDITION(1, Kind.PLAIN),
        NULL_THREAD(1, Kind.PLAIN);

        static final List<Call> DECK = Calls.deck(values(), call -> call.weight);

        final int weight;
        final Kind kind;

        Call(int weight, Kind kind) {
            this.weight = weight;
            this.kind = kind;
        }
    }

    /** One script on one lock. */
    private static final class Play {
        private final ReadWriteLock lock;
        private final Lock read;
        private final Lock write;
        private final Condition condition;
        private final Condition foreign;
        private final List<Worker> workers = new ArrayList<>();

        /** The busy workers that ask for a side, and those that wait for a signal, each in order. */
        private final List<Worker> askers = new ArrayList<>();

        private final List<Worker> sleepers = new ArrayList<>();

        Play(ReadWriteLock lock, ReadWriteLock other) {
            this.lock = lock;
            read = lock.readLock();
            write = lock.writeLock();
            condition = write.newCondition();
            foreign = other.writeLock().newCondition();
        }

        List<String> run(long seed) {
            Stream.generate(Worker::new).limit(THREADS).forEach(workers::add);
            Random random = new Random(seed);
            List<String> seen = new ArrayList<>();
            for (int step = 0; step < STEPS; step++) {
                Worker worker = workers.get(random.nextInt(THREADS));
                Call call = Call.DECK.get(random.nextInt(Call.DECK.size()));
                boolean interrupt = random.nextInt(8) == 0;
                if (worker.isBusy() && interrupt) {
                    interrupt(worker);
                } else if (!worker.isBusy() && meansTheSameToBoth(worker, call)) {
                    begin(worker, call, interrupt);
                }
                Actor.awaitTrue("the threads settle after step " + step, this::isSettled);
                askers.removeIf(asker -> !asker.isBusy());
                seen.add(step + ": " + workers + describe());
            }
            ScriptedThread.dismiss(workers, write, condition);
            return seen;
        }

        private List<Object> describe() {
            List<Object> state = new ArrayList<>();
            Stream.of("isWriteLocked", "getReadLockCount", "hasQueuedThreads", "getQueueLength", "isFair")
                    .forEach(method -> state.add(ask(lock, method)));
            Stream.of(lock, read, write)
                    .forEach(part -> state.add(part.toString().replaceAll(".*\\[|Thread-\\d+", "")));
            return state;
        }

        /** Leaves out what differs on purpose, and a read hold across an await, which the JDK's lock loses track of. */
        private boolean meansTheSameToBoth(Worker worker, Call call) {
            long writersAhead = Stream.concat(
                            askers.stream().filter(Worker::asksToWrite),
                            workers.stream().filter(other -> !other.isBusy() && other.writes > 0))
                    .count();
            return switch (call.kind) {
                case PLAIN -> true;
                case TRY -> askers.isEmpty();
                case READ -> writersAhead <= 1 || worker.reads + worker.writes > 0;
                case WRITE -> worker.reads == 0 || worker.writes > 0;
                case AWAIT -> worker.reads == 0 && sleepers.size() < THREADS - 1;
            };
        }

        private void begin(Worker worker, Call call, boolean interrupted) {
            worker.begin(call, interrupted);
            if (call.kind == Kind.READ || call.kind == Kind.WRITE) {
                askers.add(worker);
            } else if (call.kind == Kind.AWAIT) {
                Actor.awaitTrue(
                        "it awaits", () -> !worker.isBusy() || LockSupport.getBlocker(worker.thread()) == condition);
                if (worker.isBusy()) {
                    sleepers.add(worker);
                }
            } else {
                worker.awaitReturn();
                if (call == Call.SIGNAL && worker.writes > 0 && !sleepers.isEmpty()) {
                    askers.add(sleepers.remove(0));
                }
            }
        }

        private void interrupt(Worker worker) {
            if (!worker.interrupt()) {
                return;
            }
            if (sleepers.remove(worker)) {
                askers.add(worker);
            } else if (worker.call != Call.READ && worker.call != Call.WRITE && worker.call != Call.AWAIT) {
                worker.awaitReturn();
            }
        }

        /** An asker stays queued only behind an idle writer, or behind an idle reader if it or one ahead would write. */
        private boolean isSettled() {
            List<Worker> idle = workers.stream().filter(each -> !each.isBusy()).toList();
            boolean blocked = idle.stream().anyMatch(worker -> worker.writes > 0);
            boolean reading = idle.stream().anyMatch(worker -> worker.reads > 0);
            for (Worker asker : askers) {
                if (!idle.contains(asker)) {
                    blocked |= reading && asker.asksToWrite() && waitsForReaders(asker.thread());
                    if (!blocked || !isParkedInLine(asker.thread())) {
                        return false;
                    }
                }
            }
            return true;
        }

        /** A woken writer looks parked until it runs, and till then the last writer may go on with its turn. */
        private boolean waitsForReaders(Thread writer) {
            return lock instanceof ReentrantReadWriteLock || LockSupport.getBlocker(writer) instanceof ReadSide;
        }

        private boolean isParkedInLine(Thread thread) {
            return (Boolean) ask(lock, "hasQueuedThread", Thread.class, thread)
                    && thread.getState() != Thread.State.RUNNABLE;
        }

        private Object perform(Call call) throws Exception {
            return switch (call) {
                case READ -> done(read::lock);
                case READ_INTERRUPTIBLY -> done(read::lockInterruptibly);
                case READ_FOR_LONG -> read.tryLock(Long.MAX_VALUE, DAYS);
                case READ_NO_TIME -> read.tryLock(Long.MIN_VALUE, DAYS);
                case READ_NULL_UNIT -> read.tryLock(1, null);
                case TRY_READ -> read.tryLock();
                case UNLOCK_READ -> done(read::unlock);
                case READ_CONDITION -> read.newCondition();
                case WRITE -> done(write::lock);
                case WRITE_INTERRUPTIBLY -> done(write::lockInterruptibly);
                case WRITE_FOR_LONG -> write.tryLock(1, DAYS);
                case WRITE_NO_TIME -> write.tryLock(0, DAYS);
                case TRY_WRITE -> write.tryLock();
                case UNLOCK_WRITE -> done(write::unlock);
                case AWAIT -> done(condition::await);
                case SIGNAL -> done(condition::signal);
                case COUNT_WAITERS -> ask(lock, "getWaitQueueLength", Condition.class, condition);
                case HAS_WAITERS -> ask(lock, "hasWaiters", Condition.class, condition);
                case FOREIGN_CONDITION -> ask(lock, "hasWaiters", Condition.class, foreign);
                case NULL_CONDITION -> ask(lock, "getWaitQueueLength", Condition.class, null);
                case NULL_THREAD -> ask(lock, "hasQueuedThread", Thread.class, null);
            };
        }

        private final class Worker extends ScriptedThread<Call> {
            int reads;
            int writes;

            @Override
            Object make(Call next) throws Exception {
                return perform(next);
            }

            @Override
            Object noteHolds() {
                reads = (Integer) ask(lock, "getReadHoldCount");
                writes = (Integer) ask(lock, "getWriteHoldCount");
                return List.of(
                        reads,
                        writes,
                        ask(lock, "isWriteLockedByCurrentThread"),
                        ask(write, "isHeldByCurrentThread"),
                        ask(write, "getHoldCount"));
            }

            @Override
            void unlockAll() {
                for (int i = 0; i < reads + writes; i++) {
                    (i < reads ? read : write).unlock();
                }
            }

            boolean asksToWrite() {
                return call.kind != Kind.READ;
            }
        }
    }
}
