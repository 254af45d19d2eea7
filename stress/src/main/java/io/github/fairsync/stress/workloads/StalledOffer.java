package io.github.fairsync.stress.workloads;

import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;

/** Holds one thread in the middle of an offer, as a page fault or the scheduler might, while a rival goes on. */
public final class StalledOffer {
    private static final Object STALLED = "stalled";

    private final Semaphore reached = new Semaphore(0);
    private final Semaphore resumed = new Semaphore(0);
    private final AtomicLong rivalOffers = new AtomicLong();
    private volatile boolean running = true;

    private StalledOffer() {}

    /** Returns how many of the rival's offers take effect during the stall, with {@code wrapper} round the queue. */
    public static long overtakings(UnaryOperator<Queue<Object>> wrapper, Duration stall) throws InterruptedException {
        return new StalledOffer().run(wrapper, stall);
    }

    private long run(UnaryOperator<Queue<Object>> wrapper, Duration stall) throws InterruptedException {
        Queue<Object> queue = wrapper.apply(new StallingQueue());
        Thread victim = new Thread(() -> queue.offer(STALLED), "victim");
        Thread rival = new Thread(() -> churn(queue), "rival");
        victim.start();
        reached.acquire();
        rival.start();
        while (rivalOffers.get() == 0) {
            Thread.sleep(1);
        }
        Thread.sleep(stall.toMillis());
        long overtakings = rivalOffers.get();
        running = false;
        resumed.release();
        victim.join();
        rival.join();
        return overtakings;
    }

    private void churn(Queue<Object> queue) {
        while (running) {
            queue.offer(Operation.ELEMENT);
            queue.poll();
        }
    }

    @SuppressWarnings("serial") // never serialized
    private final class StallingQueue extends ConcurrentLinkedQueue<Object> {
        @Override
        public boolean offer(Object element) {
            if (element.equals(STALLED)) {
                reached.release();
                resumed.acquireUninterruptibly();
                return super.offer(element);
            }
            boolean added = super.offer(element);
            rivalOffers.incrementAndGet();
            return added;
        }
    }
}
