package io.github.fairsync.collections.internal.lanes;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.sync.Request;
import io.github.fairsync.core.internal.sync.RequestQueue;
import org.jspecify.annotations.Nullable;

/**
 * Interchangeable consumers of one kind, of which the latest to become idle is woken first. They never pause.
 *
 * <p>An idle consumer is not handed a node, but <em>called</em> to look again, and only one is called at a time. So a
 * running consumer goes on, and no node waits for a thread to get a core. No wake-up is lost: after every operation, if an
 * idle consumer could take something, one has been called, and that one makes another operation however its wait ends.
 */
abstract class Consumers {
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
        while (true) {
            boolean quits = answers && Thread.currentThread().isInterrupted();
            if (lanes.tryEnter()) {
                Node node = look(unfinished, answers, quits ? null : Thread.currentThread());
                lanes.exit();
                if (node != null || patience <= 0 || quits) {
                    return node;
                }
                unfinished = null;
                answers = false;
            }
            Look look = newLook(unfinished, answers, quits, patience);
            lanes.call(look, null);
            if (!look.wasCalled) {
                return look.node;
            }
            unfinished = null;
            answers = true;
            patience = look.nanosLeft();
        }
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
    private final class Look extends Request {
        private final boolean answers;
        private final boolean waits;
        private final @Nullable Thread consumer;
        private @Nullable Node done;
        private @Nullable Node node;
        private boolean wasCalled;

        Look(@Nullable Node done, boolean answers, boolean quits, long nanos) {
            super(true, nanos > 0 ? nanos : FOREVER);
            this.done = done;
            this.answers = answers;
            waits = nanos > 0 && !quits;
            consumer = quits ? null : Thread.currentThread();
            markIdle();
            letPoolCompensate();
        }

        @Override
        protected boolean run() {
            node = look(done, answers, consumer);
            done = null;
            if (node != null || !waits) {
                return true;
            }
            idle.add(this);
            return false;
        }
    }
}
