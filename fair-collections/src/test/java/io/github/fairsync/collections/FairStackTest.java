package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.ring.WordRing;
import io.github.fairsync.testing.Actor;
import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FairStackTest {
    @Nested
    class Strict extends StackContract {
        @Override
        protected <E> Queue<E> newQueue() {
            return new FairStack<>();
        }
    }

    @Nested
    class OnContention extends StackContract {
        @Override
        protected <E> Queue<E> newQueue() {
            return new FairStack<>(Fairness.onContention());
        }
    }

    static Stream<Fairness> policies() {
        return Stream.of(Fairness.strict(), Fairness.bypass(3), Fairness.onContention());
    }

    @ParameterizedTest
    @MethodSource("policies")
    void everyChangeKeepsTheBoundOfTheOneRing(Fairness fairness) {
        List<Consumer<FairStack<Integer>>> changes = List.of(
                stack -> stack.push(0),
                stack -> stack.addAll(List.of(0, 0)),
                FairStack::pop,
                FairStack::clear,
                stack -> stack.remove(0),
                stack -> {
                    Iterator<Integer> iterator = stack.iterator();
                    iterator.next();
                    iterator.remove();
                });
        for (Consumer<FairStack<Integer>> change : changes) {
            FairStack<Integer> stack = new FairStack<>(fairness);
            stack.addAll(Collections.nCopies(StalledMember.CALLS, 0));
            assertThat(StalledMember.callsPast(stack.enqueue.ring(), () -> change.accept(stack)))
                    .isEqualTo(fairness.bound());
        }
    }

    @Test
    void aStalledMemberHoldsUpNoRead() {
        FairStack<String> stack = closedStack();
        assertThat(stack.peek()).isEqualTo("a");
        assertThat(stack).hasSize(1).contains("a").hasToString("[a]");
        assertThat(stack.isEmpty()).isFalse();
    }

    @Test
    void anInterruptNeitherAbortsAPopNorIsLost() {
        FairStack<String> stack = closedStack();
        Actor<String> waiter =
                Actor.call(() -> stack.pop() + Thread.interrupted()).awaitParked();
        waiter.thread().interrupt();
        Actor.awaitTrue("the interrupt is put aside", () -> !waiter.thread().isInterrupted());
        waiter.awaitParked();
        stack.enqueue.ring().exit();
        assertThat(waiter.join()).isEqualTo("atrue");
    }

    @Test
    void aThreadDumpNamesTheStack() {
        FairStack<String> stack = closedStack();
        Actor<String> waiter = Actor.call(stack::pop).awaitParked();
        Actor.awaitTrue(
                "the blocker is the ring", () -> LockSupport.getBlocker(waiter.thread()) == stack.enqueue.ring());
        assertThat(stack.enqueue.ring().getClass().getName()).endsWith("FairStack$StackRing");
        stack.enqueue.ring().exit();
        waiter.join();
    }

    /** Returns a stack that holds "a", in whose ring the caller is the member that all others wait for. */
    private static FairStack<String> closedStack() {
        FairStack<String> stack = new FairStack<>();
        stack.enqueue.ring().enter();
        Actor.run(() -> stack.push("a")).join();
        return stack;
    }

    @Test
    void popThrowsWhenEmpty() {
        assertThatThrownBy(new FairStack<>()::pop).isInstanceOf(NoSuchElementException.class);
    }

    @Test
    void aCopyPopsInTheOrderOfItsOriginal() {
        ArrayDeque<Integer> original = new ArrayDeque<>();
        List.of(1, 2, 3).forEach(original::push);
        FairStack<Integer> copy = new FairStack<>(new FairStack<>(original));
        assertThat(Stream.generate(copy::pop).limit(3)).containsExactly(3, 2, 1);
    }

    @Test
    void constructorsRefuseNulls() {
        assertThatNullPointerException().isThrownBy(() -> new FairStack<>((Fairness) null));
        assertThatNullPointerException().isThrownBy(() -> new FairStack<>((List<String>) null));
        assertThatNullPointerException().isThrownBy(() -> new FairStack<>(Arrays.asList("a", null)));
    }

    @ParameterizedTest
    @MethodSource("policies")
    void aStackOverflowAtAnyDepthLosesNothing(Fairness fairness) {
        FairStack<String> stack = new FairStack<>(fairness);
        stack.push("first");
        stack.pop(); // so that no class is loaded at the end of the stack
        int[] balance = new int[1];
        churnAtEveryDepth(stack, balance);
        assertThat(((WordRing) stack.enqueue.ring()).isIdle()).isTrue();
        assertThat(stack.size()).isEqualTo(balance[0]).isEqualTo(stack.toArray().length);
    }

    @SuppressWarnings("InfiniteRecursion")
    private static void churnAtEveryDepth(FairStack<String> stack, int[] balance) {
        try {
            churnAtEveryDepth(stack, balance);
        } catch (StackOverflowError e) {
            // This is the deepest frame, or the one below could not finish.
        }
        stack.push("a");
        balance[0]++;
        stack.push("b");
        balance[0]++;
        stack.poll();
        balance[0]--;
    }

    @Test
    void aSuppliedRingGivesItsBoundAndCannotBeSerialized() {
        Ring ring = Ring.create(Fairness.bypass(3));
        FairStack<Integer> stack = new FairStack<>(ring);
        assertThat(StalledMember.callsPast(ring, () -> stack.push(0))).isEqualTo(3);
        assertThatThrownBy(() -> new ObjectOutputStream(OutputStream.nullOutputStream()).writeObject(stack))
                .isInstanceOf(NotSerializableException.class);
    }
}
