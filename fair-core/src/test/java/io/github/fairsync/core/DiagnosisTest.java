package io.github.fairsync.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Actor;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.locks.Lock;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiagnosisTest {
    private static final String EVENT = "io.github.fairsync.Wait";

    @Test
    @SuppressWarnings({"LockNotBeforeTry", "deprecation"})
    void aThreadDumpNamesTheLockAndItsOwner() {
        FairLock lock = new FairLock();
        lock.lock();
        Actor<Void> waiter = Actor.run(lock::lock).awaitParked();
        var info = ManagementFactory.getThreadMXBean()
                .getThreadInfo(waiter.thread().getId());
        lock.unlock();
        waiter.join();
        assertThat(info.getLockName()).contains("FairLock");
        assertThat(info.getLockOwnerName()).isEqualTo(Thread.currentThread().getName());
    }

    @Test
    @SuppressWarnings({"LockNotBeforeTry", "deprecation"})
    void theJvmFindsADeadlock() {
        List<FairLock> locks = List.of(new FairLock(), new FairLock());
        CyclicBarrier bothHeld = new CyclicBarrier(2);
        List<Actor<Void>> actors = Stream.of(0, 1)
                .map(own -> Actor.run(() -> {
                    locks.get(own).lock();
                    bothHeld.await();
                    locks.get(1 - own).lockInterruptibly();
                }))
                .toList();
        actors.forEach(Actor::awaitParked);
        long[] found = ManagementFactory.getThreadMXBean().findDeadlockedThreads();
        actors.forEach(actor -> actor.thread().interrupt());
        assertThat(found)
                .contains(actors.get(0).thread().getId(), actors.get(1).thread().getId());
    }

    @Test
    @SuppressWarnings({"LockNotBeforeTry", "deprecation"})
    void aThreadDumpNamesTheWriterThatEitherSideWaitsFor() {
        FairReadWriteLock lock = new FairReadWriteLock();
        lock.writeLock().lock();
        for (Lock side : List.of(lock.readLock(), lock.writeLock())) {
            Actor<Void> waiter = Actor.run(side::lockInterruptibly).awaitParked();
            var info = ManagementFactory.getThreadMXBean()
                    .getThreadInfo(waiter.thread().getId());
            waiter.thread().interrupt();
            assertThat(info.getLockName()).contains("readwrite.WriteSide");
            assertThat(info.getLockOwnerName()).isEqualTo(Thread.currentThread().getName());
        }
    }

    @Test
    @SuppressWarnings("LockNotBeforeTry")
    void flightRecorderTellsWhichSideWasWaitedFor(@TempDir Path folder) throws Exception {
        FairReadWriteLock lock = new FairReadWriteLock();
        lock.writeLock().lock();
        assertThat(recordOneWait(Duration.ZERO, folder, lock.readLock()::lock, lock.writeLock()::unlock))
                .singleElement()
                .matches(event -> event.getClass("blockerClass").getName().endsWith(".WriteSide"));
        FairReadWriteLock other = new FairReadWriteLock();
        other.readLock().lock();
        assertThat(recordOneWait(Duration.ZERO, folder, other.writeLock()::lock, other.readLock()::unlock))
                .singleElement()
                .matches(event -> event.getClass("blockerClass").getName().endsWith(".ReadSide"));
    }

    @Test
    void flightRecorderReportsAWaitOnlyOverTheThreshold(@TempDir Path folder) throws Exception {
        assertThat(recordOneWait(Duration.ofDays(1), folder)).isEmpty();
        assertThat(recordOneWait(Duration.ZERO, folder)).singleElement().satisfies(event -> {
            assertThat(event.getClass("blockerClass").getName()).endsWith(".Permits");
            assertThat(event.getDuration()).isPositive();
        });
    }

    private static List<RecordedEvent> recordOneWait(Duration threshold, Path folder) throws Exception {
        FairSemaphore semaphore = new FairSemaphore(0);
        return recordOneWait(threshold, folder, semaphore::acquire, semaphore::release);
    }

    private static List<RecordedEvent> recordOneWait(
            Duration threshold, Path folder, Actor.Script wait, Runnable rescue) throws Exception {
        Path file = folder.resolve(threshold + ".jfr");
        try (Recording recording = new Recording()) {
            recording.enable(EVENT).withThreshold(threshold);
            recording.start();
            Actor<Void> waiter = Actor.run(wait).awaitParked();
            rescue.run();
            waiter.join();
            recording.stop();
            recording.dump(file);
        }
        return RecordingFile.readAllEvents(file).stream()
                .filter(event -> event.getEventType().getName().equals(EVENT))
                .toList();
    }
}
