package io.github.fairsync.collections.internal.lanes;

import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.sync.Request;
import io.github.fairsync.core.internal.sync.RequestQueue;
import io.github.fairsync.core.internal.waiting.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * Interchangeable consumers of one kind, of which the latest to become idle is woken first. They never pause.
 *
 * <p>A node that is handed to a sleeping thread waits until that gets a core, while later nodes start. So a consumer takes
 * its node itself. One whose look another thread carries out, or that is idle, is only told to look again. After
 * {@link #MOST_RETRIES} it does take a hand-off, so that its call ends.
 *
 * <p>Only one idle consumer is <em>called</em> at a time, so a running one goes on. No wake-up is lost: after every
 * operation, if an idle consumer could take something, one has been called, and that one looks again however its wait ends.
 */
abstract class Consumers {
    private static final int MOST_RETRIES = 4;

    private final Lanes lanes;

    // These are guarded by the critical section.
    private final RequestQueue<Look> idle = new RequestQueue<>();
    private boolean called;

    Consumers(Lanes lanes) {
        this.lanes = lanes;
    }

    /** Whether {@link #tryTake} would give a node. */
    abstract boolean canTake();

    /** Takes the next node for a consumer, if there is one. It must not throw. */
    abstract @Nullable Node tryTake(Thread consumer);

    /** Hears that a consumer has finished with a node. It must not throw. */
    void finished(Node node) {}

    final void callIfNeeded() {
        Look latest = called ? null : idle.last();
        if (latest != null && canTake()) {
            called = true;
            latest.wasCalled = true;
            lanes.complete(latest);
        }
    }

    /**
     * Finishes with a node, and takes the next if there is one within {@code nanos}. It needs no critical section. An
     * interrupt ends a wait, and stays pending.
     */
    final @Nullable Node take(@Nullable Node done, long nanos) {
        Headroom.require();
        Node unfinished = done;
        long patience = nanos;
        boolean answers = false;
        for (int retries = 0; ; retries++) {
            boolean quits = answers && Thread.currentThread().isInterrupted();
            if (tryEnter()) {
                Node node = look(unfinished, answers, quits ? null : Thread.currentThread());
                lanes.exit();
                if (node != null || patience <= 0 || quits) {
                    return node;
                }
                unfinished = null;
                answers = false;
            }
            Look look = newLook(unfinished, answers, quits, patience);
            look.takesHandOff = retries >= MOST_RETRIES;
            lanes.call(look, null);
            if (!look.wasCalled && !look.retries) {
                return look.node;
            }
            unfinished = null;
            answers = look.wasCalled;
            retries = answers ? -1 : retries;
            patience = look.nanosLeft();
        }
    }

    /**
     * Attempts are spaced out, because each takes cache lines from the server. In all they last about as long as a wake-up,
     * unless the server needs the core.
     */
    private boolean tryEnter() {
        for (int spins = Waiter.SPINS; !lanes.tryEnter(); spins *= 2) {
            if (spins >= Waiter.LONG_SPINS || lanes.isStalled()) {
                return false;
            }
            for (int i = 0; i < spins; i++) {
                Thread.onSpinWait();
            }
        }
        return true;
    }

    private @Nullable Node look(@Nullable Node done, boolean answers, @Nullable Thread consumer) {
        lanes.tick();
        if (done != null) {
            finished(done);
        }
        if (answers) {
            called = false;
        }
        return consumer == null ? null : tryTake(consumer);
    }

    private Look newLook(@Nullable Node done, boolean answers, boolean quits, long nanos) {
        try {
            return new Look(done, answers, quits, nanos);
        } catch (OutOfMemoryError e) {
            lanes.relock();
            look(done, answers, null);
            lanes.exit();
            throw e;
        }
    }

    /** One look for a node, after which the consumer may be idle until it is called. */
    final class Look extends Request {
        private final boolean answers;
        private final boolean waits;
        private final @Nullable Thread consumer;
        private @Nullable Node done;
        private @Nullable Node node;
        private boolean takesHandOff;
        private boolean wasCalled;
        private boolean retries;

        Look(@Nullable Node done, boolean answers, boolean quits, long nanos) {
            super(true, nanos);
            this.done = done;
            this.answers = answers;
            waits = nanos > 0 && !quits;
            consumer = quits ? null : Thread.currentThread();
            markIdle();
            letPoolCompensate();
        }

        @Override
        protected boolean run() {
            boolean takes = takesHandOff || consumer == Thread.currentThread();
            node = look(done, answers, takes ? consumer : null);
            done = null;
            retries = !takes && consumer != null && canTake();
            if (node != null || retries || !waits) {
                return true;
            }
            idle.add(this);
            return false;
        }
    }
}
