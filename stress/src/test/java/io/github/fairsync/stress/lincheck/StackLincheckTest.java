package io.github.fairsync.stress.lincheck;

import io.github.fairsync.collections.FairStack;
import io.github.fairsync.collections.nonblocking.TreiberStack;
import io.github.fairsync.core.Fairness;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import org.jetbrains.lincheck.Lincheck;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.jetbrains.lincheck.datastructures.Validate;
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
        return new ModelCheckingOptions()
                .sequentialSpecification(Sequential.class)
                .threads(3)
                .actorsBefore(2)
                .actorsPerThread(2)
                .actorsAfter(2)
                .iterations(scenarios * SCALE)
                .invocationsPerIteration(schedules * SCALE);
    }

    @Param(name = "element", gen = IntGen.class, conf = "1:3")
    public abstract static class Operations {
        private final Queue<Integer> stack;

        /** It starts with elements, so that most removals find one. */
        Operations(Queue<Integer> stack) {
            this.stack = stack;
            stack.addAll(List.of(1, 2));
        }

        @Operation
        public boolean offer(@Param(name = "element") int element) {
            return stack.offer(element);
        }

        @Operation
        public boolean addAll(@Param(name = "element") int element) {
            return stack.addAll(List.of(element, element + 1));
        }

        @Operation
        public Integer poll() {
            return stack.poll();
        }

        @Operation
        public Integer peek() {
            return stack.peek();
        }

        @Operation
        public boolean remove(@Param(name = "element") int element) {
            return stack.remove(element);
        }

        @Operation
        public boolean isEmpty() {
            return stack.isEmpty();
        }

        @Operation
        public void clear() {
            stack.clear();
        }

        @Validate
        public void theSizeIsExactAtRest() {
            int count = stack.toArray().length;
            if (stack.size() != count) {
                throw new IllegalStateException("the size is " + stack.size() + ", not " + count);
            }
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
