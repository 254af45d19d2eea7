package io.github.fairsync.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.waiting.SleepListener;
import io.github.fairsync.core.internal.waiting.Waiter;
import io.github.fairsync.testing.Actor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A thread has one permit for parking, which our waits share with its own code and with the JDK's. */
class UnparkTest {
    private static final int ROUNDS = 20;

    static Stream<Arguments> heldAndWanted() {
        ReadWriteLock sides = new FairReadWriteLock();
        return Stream.concat(
                Stream.of(new ReentrantLock(true), new FairLock(), FairLock.around(new ReentrantLock()))
                        .map(lock -> Arguments.of(lock, lock)),
                Stream.of(
                        Arguments.of(sides.writeLock(), sides.writeLock()),
                        Arguments.of(sides.writeLock(), sides.readLock()),
                        Arguments.of(sides.readLock(), sides.writeLock())));
    }

    /** A park may always return for no reason, so this asks only that it seldom does. */
    @ParameterizedTest
    @MethodSource("heldAndWanted")
    @SuppressWarnings("LockNotBeforeTry")
    void aParkAfterAWaitForALockSleeps(Lock held, Lock wanted) {
        AtomicInteger early = new AtomicInteger();
        for (int round = 0; round < ROUNDS; round++) {
            held.lock();
            Actor<Void> waiter = Actor.run(() -> {
                wanted.lock();
                wanted.unlock();
                LockSupport.park(this);
                early.addAndGet(Thread.interrupted() ? 0 : 1);
            });
            Actor.awaitTrue("it waits", () -> waiter.thread().getState() == Thread.State.WAITING);
            held.unlock();
            Actor.awaitTrue(
                    "it parks",
                    () -> waiter.isDone()
                            || (LockSupport.getBlocker(waiter.thread()) == this
                                    && waiter.thread().getState() == Thread.State.WAITING));
            waiter.thread().interrupt();
            waiter.join();
        }
        assertThat(early.get()).isLessThan(ROUNDS / 2);
    }

    /** The listener stands for whatever runs just before a park, such as a class loader that Flight Recorder calls. */
    @Test
    void aWakeUpWhoseUnparkIsUsedUpIsNotLost() {
        Waiter waiter = Waiter.asleep();
        SleepListener thief = new SleepListener() {
            @Override
            public boolean hasSleepers() {
                return true;
            }

            @Override
            public int fallingAsleep() {
                waiter.wake();
                LockSupport.park();
                return 0;
            }

            @Override
            public void wokeUp(int sleep) {}

            @Override
            public void wokeAlone(int sleep) {}
        };

        assertThat(waiter.spinOrPark(this, thief)).isTrue();
    }

    /** A pause leaves an unpark behind. Those behind a waiter that seemed to be spinning again would spin in vain. */
    @Test
    void aStrayUnparkDoesNotMakeASleeperSeemAwake() {
        Waiter waiter = new Waiter(false, Waiter.FOREVER);
        Congestion congestion = new Congestion(Fairness.strict());
        while (!waiter.isDrowsy()) {
            waiter.spinOrPark(this, congestion);
        }
        LockSupport.unpark(Thread.currentThread());
        waiter.spinOrPark(this, congestion);

        assertThat(waiter.isDrowsy()).isTrue();
    }
}
