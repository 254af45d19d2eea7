package io.github.fairsync.core.internal.waiting;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.FairLock;
import io.github.fairsync.testing.Actor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

/** A thread naps on its carrier with a time limit, so one that waits with none has unmounted. */
@EnabledForJreRange(min = JRE.JAVA_21)
class WaitersVirtualThreadTest {
    private static final int NAPS = 3;

    private volatile boolean blocked;

    private final WaitQueue queue = new WaitQueue() {
        @Override
        protected boolean isHolderBlocked(Waiter waiter) {
            return blocked;
        }
    };

    @Test
    void aWaiterKeepsItsCarrierUntilTheHolderBlocksAndThenAllFollowIt() throws Exception {
        Guest first = new Guest();
        first.awaitNaps();
        blocked = true;
        awaitUnmounted(first.thread);

        blocked = false;
        Guest second = new Guest();
        awaitUnmounted(second.thread);
        assertThat(second.naps).isZero();

        first.leave();
        second.leave();
        Guest third = new Guest();
        third.awaitNaps();
        third.leave();
    }

    @Test
    void aSignalledThreadHasUnmountedAlready() throws Exception {
        FutureTask<Waiter> reservation = new FutureTask<>(() -> {
            Waiter reserved = Waiter.asleep();
            reserved.keepCarrier(queue);
            return reserved;
        });
        Actor.startVirtual(reservation);
        queue.add(reservation.get());

        Guest behind = new Guest();
        awaitUnmounted(behind.thread);
        assertThat(behind.naps).isZero();
        behind.leave();
    }

    @Test
    @SuppressWarnings("LockNotBeforeTry")
    void aLocksWaiterFreesItsCarrierEvenIfTheOwnerNeverBlocks() throws Exception {
        Lock lock = new FairLock();
        lock.lock();
        Thread waiter = Actor.startVirtual(() -> {
            lock.lock();
            lock.unlock();
        });
        awaitUnmounted(waiter);
        lock.unlock();
        waiter.join();
    }

    private static void awaitUnmounted(Thread thread) {
        Actor.awaitTrue("it unmounts", () -> Actor.hasUnmounted(thread));
    }

    /** A virtual thread that waits in the queue until it is interrupted. */
    private final class Guest {
        final Thread thread = Actor.startVirtual(this::await);
        volatile int naps;

        Guest() throws ReflectiveOperationException {}

        private void await() {
            Waiter waiter = new Waiter(true, Waiter.FOREVER);
            waiter.keepCarrier(queue);
            queue.add(waiter);
            while (waiter.spinOrPark(queue, null)) {
                naps = waiter.naps();
            }
            queue.cancel(waiter);
            waiter.finish();
        }

        void awaitNaps() {
            Actor.awaitTrue("it naps on its carrier", () -> naps >= NAPS);
        }

        void leave() throws InterruptedException {
            thread.interrupt();
            thread.join();
        }
    }
}
