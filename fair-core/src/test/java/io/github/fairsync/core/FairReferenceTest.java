package io.github.fairsync.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

@ParameterizedClass
@MethodSource("policies")
class FairReferenceTest {
    private static final List<Consumer<FairReference<Integer>>> WRITES = List.of(
            reference -> reference.set(9),
            reference -> reference.getAndSet(9),
            reference -> reference.compareAndSet(reference.get(), 9),
            reference -> reference.compareAndExchange(reference.get(), 9),
            reference -> reference.getAndUpdate(value -> 9),
            reference -> reference.updateAndGet(value -> 9),
            reference -> reference.getAndAccumulate(9, Math::max),
            reference -> reference.accumulateAndGet(9, Math::max));

    private final Fairness fairness;
    private final FairReference<Integer> reference;

    FairReferenceTest(Fairness fairness) {
        this.fairness = fairness;
        this.reference = new FairReference<>(0, fairness);
    }

    static Stream<Fairness> policies() {
        return Stream.of(Fairness.strict(), Fairness.bypass(4), Fairness.onContention());
    }

    @Test
    void returnsWhatAtomicReferenceWould() {
        assertThat(reference.getAndSet(1)).isEqualTo(0);
        assertThat(reference.getAndUpdate(value -> value + 1)).isEqualTo(1);
        assertThat(reference.updateAndGet(value -> value * 5)).isEqualTo(10);
        assertThat(reference.getAndAccumulate(3, (value, operand) -> value - operand))
                .isEqualTo(10);
        assertThat(reference.accumulateAndGet(2, (value, operand) -> value - operand))
                .isEqualTo(5);
        assertThat(reference.compareAndExchange(4, 6)).isEqualTo(5);
        assertThat(reference.compareAndExchange(5, null)).isEqualTo(5);
        assertThat(reference).hasToString("null");
        assertThat(new FairReference<>().get()).isNull();
    }

    @Test
    void comparesByIdentity() {
        List<Integer> value = new ArrayList<>();
        FairReference<List<Integer>> lists = new FairReference<>(null, fairness);
        assertThat(lists.compareAndSet(null, value)).isTrue();
        assertThat(lists.compareAndSet(new ArrayList<>(), null)).isFalse();
        assertThat(lists.get()).isSameAs(value);
    }

    @Test
    void refusesANullFunctionOrPolicy() {
        assertThatNullPointerException().isThrownBy(() -> reference.getAndUpdate(null));
        assertThatNullPointerException().isThrownBy(() -> reference.accumulateAndGet(1, null));
        assertThatNullPointerException().isThrownBy(() -> new FairReference<>(0, null));
    }

    @Test
    void everyWriteWaitsOnceARivalHasUsedItsBoundPastAStalledFunction() {
        int bound = fairness.bound();
        for (Consumer<FairReference<Integer>> write : WRITES) {
            reference.set(0);
            Stall stall = new Stall();
            List<Integer> seen = new ArrayList<>();
            Actor<Integer> slow = stalledUpdate(stall, seen, value -> -value);
            IntStream.rangeClosed(1, bound).forEach(reference::set);
            Actor<Void> rival = Actor.run(() -> write.accept(reference)).awaitParked();
            assertThat(reference.get()).isEqualTo(bound);
            stall.resume();
            assertThat(slow.join()).isEqualTo(-bound);
            assertThat(seen).containsExactly(0, bound);
            rival.join();
        }
    }

    @Test
    void aFunctionRunsOnceIfItsOnlyRivalWroteNothing() {
        Stall stall = new Stall();
        List<Integer> seen = new ArrayList<>();
        Actor<Integer> slow = stalledUpdate(stall, seen, value -> 7);
        assertThat(reference.compareAndSet(1, 2)).isFalse(); // the first meeting, at which the value moves in memory
        stall.resume();

        assertThat(slow.join()).isEqualTo(7);
        assertThat(seen).containsExactly(0);
        assertThat(reference).hasToString("7");
    }

    @Test
    void aCloneHasItsOwnValueAndRing() throws CloneNotSupportedException {
        CloneableReference original = new CloneableReference(fairness);
        Stall stall = new Stall();
        Actor<Integer> slow = Actor.call(() -> original.updateAndGet(value -> {
            stall.here();
            return 7;
        }));
        stall.awaitReached();
        original.compareAndSet(1, 2);
        CloneableReference copy = original.clone();
        assertThat(copy.get()).isZero();
        IntStream.rangeClosed(1, 9).forEach(copy::set);
        stall.resume();
        slow.join();

        assertThat(original.get()).isEqualTo(7);
        assertThat(copy.get()).isEqualTo(9);
    }

    @Test
    void noUpdateIsLost() {
        Actor.runAll(4, thread -> {
            for (int i = 0; i < 10_000; i++) {
                Integer seen = reference.get();
                if (i % 2 == 0 || !reference.compareAndSet(seen, seen + 1)) {
                    reference.accumulateAndGet(1, Integer::sum);
                }
            }
        });
        assertThat(reference.get()).isEqualTo(40_000);
    }

    @Test
    void aFunctionThatThrowsChangesNothingAndLeavesTheRingOpen() {
        assertThatThrownBy(() -> reference.updateAndGet(value -> 1 / value)).isInstanceOf(ArithmeticException.class);
        assertThat(reference.get()).isEqualTo(0);
        Actor.run(() -> WRITES.forEach(write -> write.accept(reference))).join();
    }

    @Test
    void aFunctionMayWriteToAnotherReferenceButNeverToItsOwn() {
        for (Consumer<FairReference<Integer>> write : WRITES) {
            FairReference<Integer> other = new FairReference<>(0, fairness);
            reference.updateAndGet(value -> {
                assertThatIllegalStateException().isThrownBy(() -> write.accept(reference));
                write.accept(other);
                return value;
            });
            assertThat(reference.get()).isEqualTo(0);
            assertThat(other.get()).isEqualTo(9);
        }
    }

    @Test
    void functionsThatWriteToEachOthersReferencesBothComplete() {
        List<FairReference<Integer>> references = List.of(reference, new FairReference<>(0, fairness));
        Phaser bothInside = new Phaser(2);
        Actor.runAll(2, own -> {
            AtomicBoolean first = new AtomicBoolean(true);
            references.get(own).updateAndGet(value -> {
                if (first.getAndSet(false)) {
                    bothInside.arriveAndAwaitAdvance();
                }
                IntStream.range(0, 10).forEach(references.get(1 - own)::set);
                return -1;
            });
        });
        assertThat(references).anyMatch(each -> each.get() == -1);
    }

    /** Starts an update that notes each value that it sees, and returns once it has stalled at the first. */
    private Actor<Integer> stalledUpdate(Stall stall, List<Integer> seen, UnaryOperator<Integer> function) {
        Actor<Integer> slow = Actor.call(() -> reference.updateAndGet(value -> {
            seen.add(value);
            if (seen.size() == 1) {
                stall.here();
            }
            return function.apply(value);
        }));
        stall.awaitReached();
        return slow;
    }

    @SuppressWarnings("serial")
    private static final class CloneableReference extends FairReference<Integer> implements Cloneable {
        CloneableReference(Fairness fairness) {
            super(0, fairness);
        }

        @Override
        public CloneableReference clone() throws CloneNotSupportedException {
            return (CloneableReference) super.clone();
        }
    }
}
