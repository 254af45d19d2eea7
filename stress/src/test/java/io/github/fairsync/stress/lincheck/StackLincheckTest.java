package io.github.fairsync.stress.lincheck;

import io.github.fairsync.collections.FairStack;
import io.github.fairsync.collections.nonblocking.TreiberStack;
import io.github.fairsync.core.Fairness;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import org.jetbrains.lincheck.Lincheck;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(600) // model checking is many times slower on a busy machine
class StackLincheckTest {
    private static final int SCALE = Boolean.getBoolean("fairsync.thorough") ? 5 : 1;

    @Test
    void theBareStackIsLinearizableAndObstructionFree() {
        options(30, 150).checkObstructionFreedom(true).check(Bare.class);
    }

    @ParameterizedTest
    @ValueSource(classes = {Strict.class, Bypass.class, OnContention.class})
    void theFairStackIsLinearizable(Class<?> policy) {
        options(5, 60).check(policy);
    }

    /** Random scenarios seldom hit this: the top is covered and then removed, so what lay under it is never on top. */
    @Test
    void aPeekNeverSeesUnderARemovedTop() {
        Lincheck.runConcurrentTest(200, () -> {
            Queue<Integer> stack = new TreiberStack<>();
            stack.addAll(List.of(1, 2));
            Thread rival = new Thread(() -> {
                stack.add(3);
                stack.remove(2);
            });
            rival.start();
            int top = stack.element();
            try {
                rival.join();
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
            if (top == 1) {
                throw new AssertionError("peek returned an element that was never on top");
            }
        });
    }

    private static ModelCheckingOptions options(int scenarios, int schedules) {
        return QueueOperations.options(Sequential.class, scenarios * SCALE, schedules * SCALE)
                .actorsBefore(2);
    }

    public abstract static class Operations extends QueueOperations.Linked {
        Operations(Queue<Integer> stack) {
            super(stack, 1, 2);
        }

        @Operation
        public void clear() {
            queue.clear();
        }
    }

    public static final class Sequential extends Operations {
        public Sequential() {
            super(Collections.asLifoQueue(new ArrayDeque<>()));
        }
    }

    public static final class Bare extends Operations {
        public Bare() {
            super(new TreiberStack<>());
        }
    }

    public static final class Strict extends Operations {
        public Strict() {
            super(new FairStack<>());
        }
    }

    public static final class Bypass extends Operations {
        public Bypass() {
            super(new FairStack<>(Fairness.bypass(2)));
        }
    }

    public static final class OnContention extends Operations {
        public OnContention() {
            super(new FairStack<>(Fairness.onContention()));
        }
    }
}
