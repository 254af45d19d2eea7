package io.github.fairsync.stress.lincheck;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.internal.queue.HelpingBase;
import io.github.fairsync.collections.nonblocking.MichaelScottQueue;
import io.github.fairsync.core.Fairness;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QueueLincheckTest {
    private static final int SCALE = Boolean.getBoolean("fairsync.thorough") ? 3 : 1;

    @Test
    void theBareQueueIsLinearizableAndObstructionFree() {
        options(15, 60).checkObstructionFreedom(true).check(Bare.class);
    }

    @ParameterizedTest
    @ValueSource(classes = {Strict.class, Bypass.class, OnContention.class})
    void theFairQueueIsLinearizable(Class<?> policy) {
        options(8, 50).check(policy);
    }

    @ParameterizedTest
    @ValueSource(classes = {Helping.class, AlwaysAnnouncing.class, AnnouncingAfterOneAttempt.class})
    void theHelpingQueueIsLinearizableAndObstructionFree(Class<?> queue) {
        // The way to a slot is a loop of ten rounds, and the doorway has twelve attempts. Neither is a spin.
        options(4, 30)
                .loopIterationsBeforeThreadSwitch(30)
                .checkObstructionFreedom(true)
                .check(queue);
    }

    private static ModelCheckingOptions options(int scenarios, int schedules) {
        return QueueOperations.options(Sequential.class, scenarios * SCALE, schedules * SCALE);
    }

    public abstract static class Operations extends QueueOperations.Linked {
        Operations(Queue<Integer> queue) {
            super(queue, 1);
        }
    }

    public static final class Sequential extends Operations {
        public Sequential() {
            super(new ArrayDeque<>());
        }
    }

    public static final class Bare extends Operations {
        public Bare() {
            super(new MichaelScottQueue<>());
        }
    }

    public static final class Strict extends Operations {
        public Strict() {
            super(new FairQueue<>());
        }
    }

    public static final class Helping extends Operations {
        public Helping() {
            super(new FairQueue<>(Fairness.helping()));
        }
    }

    public static final class AlwaysAnnouncing extends Operations {
        public AlwaysAnnouncing() {
            super(new HelpingBase<>(0));
        }
    }

    public static final class AnnouncingAfterOneAttempt extends Operations {
        public AnnouncingAfterOneAttempt() {
            super(new HelpingBase<>(1));
        }
    }

    public static final class Bypass extends Operations {
        public Bypass() {
            super(new FairQueue<>(Fairness.bypass(2)));
        }
    }

    public static final class OnContention extends Operations {
        public OnContention() {
            super(new FairQueue<>(Fairness.onContention()));
        }
    }
}
