package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.testing.SetTestSuiteBuilder;
import com.google.common.collect.testing.TestStringSetGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FairSetTest {
    @TestFactory
    Stream<DynamicNode> keepsTheContractOfASet() {
        return Stream.of(
                suite("own list", FairSet::new, CollectionFeature.KNOWN_ORDER, CollectionFeature.SERIALIZABLE),
                suite("skip list", () -> FairSet.wrap(new ConcurrentSkipListSet<>()), CollectionFeature.KNOWN_ORDER),
                suite("hash set", () -> FairSet.wrap(ConcurrentHashMap.newKeySet())));
    }

    private static DynamicNode suite(String name, Supplier<Set<String>> factory, Feature<?>... features) {
        return GuavaSuites.dynamic(SetTestSuiteBuilder.using(new TestStringSetGenerator() {
                    @Override
                    protected Set<String> create(String[] elements) {
                        Set<String> set = factory.get();
                        Collections.addAll(set, elements);
                        return set;
                    }

                    @Override
                    public List<String> order(List<String> insertionOrder) {
                        return new ArrayList<>(insertionOrder.stream().sorted().toList());
                    }
                })
                .named(name)
                .withFeatures(CollectionSize.ANY, CollectionFeature.GENERAL_PURPOSE)
                .withFeatures(features)
                .createTestSuite());
    }

    static Stream<Fairness> policies() {
        return Stream.of(Fairness.strict(), Fairness.bypass(3), Fairness.onContention());
    }

    @ParameterizedTest
    @MethodSource("policies")
    void everyUpdateKeepsTheBound(Fairness fairness) {
        List<BiConsumer<Set<Integer>, Integer>> updates = List.of(
                (set, element) -> set.add(-element),
                (set, element) -> set.addAll(List.of(-element)),
                Set::remove,
                (set, element) -> set.removeAll(List.of(element)),
                (set, element) -> set.removeIf(element::equals),
                (set, element) ->
                        set.retainAll(IntStream.range(element + 1, 20).boxed().toList()),
                (set, element) -> {
                    Iterator<Integer> iterator = set.iterator();
                    iterator.next();
                    iterator.remove();
                });
        for (BiConsumer<Set<Integer>, Integer> update : updates) {
            for (FairSet<Integer> set : List.of(
                    new FairSet<Integer>(fairness), FairSet.wrap(new ConcurrentSkipListSet<Integer>(), fairness))) {
                IntStream.range(1, 20).forEach(set::add);
                AtomicInteger next = new AtomicInteger();
                assertThat(StalledMember.callsPast(
                                set.updates.ring(), () -> update.accept(set, next.incrementAndGet())))
                        .isEqualTo(fairness.bound());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void anAddThatStallsInItsComparatorIsPassedKTimesAndHoldsUpNoRead(int k) {
        Stall stall = new Stall();
        AtomicInteger stalls = new AtomicInteger(1);
        Set<Integer> set = new FairSet<>(
                (present, sought) -> {
                    if (sought == 100 && stalls.getAndDecrement() > 0) {
                        stall.here();
                    }
                    return present - sought;
                },
                Fairness.bypass(k));
        Actor<Boolean> stalled = Actor.call(() -> set.add(100));
        stall.awaitReached();
        Actor<Void> rival = Actor.run(() -> IntStream.range(0, 10).forEach(set::add));
        rival.awaitParked();
        assertThat(set)
                .hasSize(k)
                .containsExactlyElementsOf(IntStream.range(0, k).boxed().toList());
        assertThat(set.contains(0)).isTrue();
        stall.resume();
        assertThat(stalled.join()).isTrue();
        rival.join();
        assertThat(set).hasSize(11);
    }

    @Test
    void theComparatorSaysWhichElementsAreTheSame() {
        Set<String> set = new FairSet<>(String.CASE_INSENSITIVE_ORDER);
        set.addAll(List.of("b", "C", "a", "B"));
        assertThat(set).containsExactly("a", "b", "C");
        assertThat(set.removeAll(List.of("A", "c", "x", "y"))).isTrue();
        assertThat(set).containsExactly("b");
    }

    @Test
    void aNullComparatorMeansTheNaturalOrder() {
        Set<String> set = new FairSet<>((Comparator<String>) null);
        set.addAll(List.of("b", "a"));
        assertThat(set).containsExactly("a", "b");
    }

    @Test
    void anElementThatCannotBeComparedIsRefused() {
        Set<Object> set = new FairSet<>();
        assertThatThrownBy(() -> set.add(new Object())).isInstanceOf(ClassCastException.class);
        set.add("a");
        assertThatThrownBy(() -> set.add(1)).isInstanceOf(ClassCastException.class);
        assertThat(set).containsExactly("a");
    }

    @Test
    void nullsAreRefusedEvenWhereTheWrappedSetTakesThem() {
        Set<String> set = FairSet.wrap(new CopyOnWriteArraySet<>());
        assertThatNullPointerException().isThrownBy(() -> set.add(null));
        assertThatNullPointerException().isThrownBy(() -> FairSet.wrap(null));
        assertThatNullPointerException().isThrownBy(() -> new FairSet<>((Fairness) null));
        assertThatIllegalArgumentException().isThrownBy(() -> new FairSet<>(Fairness.helping()));
    }

    @Test
    void aComparatorThatThrowsLeavesTheRingOpen() {
        Set<String> set = new FairSet<>(Comparator.comparingInt(Integer::parseInt));
        set.add("1");
        assertThatThrownBy(() -> set.add("two")).isInstanceOf(NumberFormatException.class);
        assertThatThrownBy(() -> set.remove("two")).isInstanceOf(NumberFormatException.class);
        Actor.run(() -> set.addAll(List.of("2", "3", "4"))).join();
        assertThat(set).containsExactly("1", "2", "3", "4");
    }

    @Test
    void aComparatorThatUpdatesItsOwnSetIsRefused() {
        AtomicReference<Set<Integer>> set = new AtomicReference<>();
        set.set(new FairSet<>((present, sought) -> sought == 2 && set.get().add(3) ? 0 : present - sought));
        set.get().add(1);
        assertThatIllegalStateException().isThrownBy(() -> set.get().add(2));
        assertThat(set.get().add(4)).isTrue();
        assertThat(set.get()).containsExactly(1, 4);
    }

    @Test
    void aPredicateMayUpdateTheSetAndGetsNoCreditForWhatItRemoves() {
        Set<Integer> set = new FairSet<>();
        set.addAll(List.of(1, 2, 3));
        assertThat(set.removeIf(set::remove)).isFalse();
        assertThat(set).isEmpty();
    }
}
