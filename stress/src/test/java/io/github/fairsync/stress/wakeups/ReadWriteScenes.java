package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Stage.HASTY;
import static io.github.fairsync.stress.wakeups.Stage.PATIENT;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.FairReadWriteLock;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Actor.Script;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;

/** Threads at a read-write lock. Every scene checks that a writer is alone, and that the lock ends up free. */
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"})
final class ReadWriteScenes {
    private final Stage stage;
    private final FairReadWriteLock lock;
    private final Lock read;
    private final Lock write;
    private int readers;
    private int writers;
    private int passed;
    private boolean done;

    ReadWriteScenes(Stage stage, int bound) {
        this.stage = stage;
        lock = new FairReadWriteLock(Fairness.bypass(bound));
        read = lock.readLock();
        write = lock.writeLock();
        stage.atEnd(() -> {
            assertThat(lock.hasQueuedThreads()).isFalse();
            assertThat(write.tryLock()).as("free at the end").isTrue();
            write.unlock();
            assertThat(lock.getReadLockCount()).as("holds left behind").isZero();
        });
    }

    /** With at most one writer ahead of another, every bound is 1. Readers may pass each other, so only one repeats. */
    ReadWriteScenes passedOnce() {
        return passedAtMost(1);
    }

    ReadWriteScenes passedAtMost(int times) {
        stage.expectBound(times, place -> place);
        return this;
    }

    ReadWriteScenes reads(int times) {
        return repeats(read, times);
    }

    ReadWriteScenes writes(int times) {
        return repeats(write, times);
    }

    private ReadWriteScenes repeats(Lock side, int times) {
        stage.thread(() -> {
            for (int i = 0; i < times; i++) {
                pass(side, PATIENT, i == 0 && side == write ? stage::linger : () -> {});
            }
        });
        return this;
    }

    ReadWriteScenes triesToRead(long nanos) {
        stage.thread(() -> pass(read, nanos, () -> {}));
        return this;
    }

    ReadWriteScenes triesToWrite(long nanos) {
        stage.thread(() -> pass(write, nanos, () -> {}));
        return this;
    }

    ReadWriteScenes rereads() {
        stage.thread(() -> pass(read, PATIENT, () -> {
            stage.linger();
            assertThat(read.tryLock()).as("re-entry").isTrue();
            assertThat(lock.getReadHoldCount()).isEqualTo(2);
            read.unlock();
        }));
        return this;
    }

    ReadWriteScenes downgrades() {
        stage.thread(() -> {
            pass(write, PATIENT, read::lock);
            inside(read, stage::linger);
            read.unlock();
        });
        return this;
    }

    /** The first reader stays until the second has been in, so only the writer's giving up can let that one in. */
    void writerGivesUpBetweenReaders() {
        Thread first = stage.thread(() -> pass(read, PATIENT, () -> {
            while (!done) {
                LockSupport.park(stage);
            }
        }));
        triesToWrite(HASTY);
        stage.thread(() -> pass(read, PATIENT, () -> {
            done = true;
            LockSupport.unpark(first);
        }));
    }

    /** One reader makes a hasty writer give up, which lets in the next reader, unless a write has begun by then. */
    void readsAsAWriterComesAndGoes() {
        rereads().reads(1);
        stage.thread(() -> {
            pass(write, HASTY, () -> {});
            pass(write, PATIENT, stage::linger);
        });
    }

    /** Adds two threads. The interrupt of the reader races with the end of the write that would let it in. */
    ReadWriteScenes interruptsAReader() {
        Thread quitter = stage.thread(() -> {
            try {
                pass(read, PATIENT, () -> {});
            } catch (InterruptedException e) {
                assertThat(lock.getReadHoldCount()).isZero();
            }
        });
        stage.thread(() -> pass(write, PATIENT, () -> {
            stage.linger();
            quitter.interrupt();
        }));
        return this;
    }

    /** Adds two threads. The one that awaits the other's signal holds both sides. */
    ReadWriteScenes awaitsWhileReading() {
        Condition ready = write.newCondition();
        stage.thread(() -> {
            write.lock();
            read.lock();
            while (!done) {
                ready.await();
            }
            inside(write, () -> {});
            write.unlock();
            inside(read, stage::linger);
            read.unlock();
        });
        stage.thread(() -> pass(write, PATIENT, () -> {
            done = true;
            ready.signal();
        }));
        return this;
    }

    void convoy() {
        for (int thread = 0; thread < 4; thread++) {
            stage.thread(() -> {
                for (int i = 0; i < 100; i++) {
                    pass(i % 2 == 0 ? write : read, PATIENT, stage::linger);
                }
            });
        }
    }

    private void pass(Lock side, long nanos, Script body) throws Exception {
        stage.compete(() -> {
            if (!side.tryLock(nanos, NANOSECONDS)) {
                assertThat(nanos).as("the limit of a call that failed").isNotEqualTo(PATIENT);
                return null;
            }
            int place = passed++;
            inside(side, body);
            side.unlock();
            return place;
        });
    }

    private void inside(Lock side, Script body) throws Exception {
        int writing = side == write ? 1 : 0;
        writers += writing;
        readers += 1 - writing;
        assertThat(writers == 0 || writers + readers == 1)
                .as("a writer has company")
                .isTrue();
        body.run();
        writers -= writing;
        readers -= 1 - writing;
    }
}
