package io.github.fairsync.collections.internal.map;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Searches stay short, whatever the hash codes and their order. */
class StripeTest {
    private static final int SIZE = 20_000;

    private final Congestion congestion = new Congestion(Fairness.strict());
    private final Stripe stripe = new Stripe(0, 0, congestion);
    private long slotsPassed;

    private void add(int hash) {
        stripe.add(new KeyEntry(hash, hash));
        slotsPassed += stripe.slots().distance(hash, stripe.slots().freeSlot(hash));
    }

    /** Multiplying by the golden ratio puts the multiples of a Fibonacci number close together. */
    @ParameterizedTest
    @ValueSource(ints = {1, 31, 1 << 16, 987, 46_368, 196_418})
    void evenlySpacedHashCodesSpread(int stride) {
        IntStream.range(0, SIZE).forEach(index -> add(index * stride));
        assertThat(slotsPassed).isLessThan(8L * SIZE);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 46_368})
    void aCopyInTheOrderOfIterationSpreads(int stride) {
        Stripe source = new Stripe(0, 0, congestion);
        IntStream.range(0, SIZE).forEach(index -> source.add(new KeyEntry(index * stride, index)));
        nodesOf(source).forEach(node -> add(node.hash));
        assertThat(slotsPassed).isLessThan(8L * SIZE);
    }

    @Test
    void dividingDoesNotScrambleHashCodesThatSpreadWell() {
        IntStream.range(0, 4_096).forEach(this::add);
        assertThat(stripe.divide(congestion)).allMatch(part -> part.slots().seed == 0 && part.nodes() > 0);
    }

    @Test
    void hashCodesThatAreChosenToPileUpSpread() {
        Slots plain = new Slots(64, 0, 0);
        IntStream.iterate(0, hash -> hash + 1)
                .filter(hash -> plain.freeSlot(hash) == 0)
                .limit(SIZE)
                .forEach(this::add);
        assertThat(slotsPassed).isLessThan(8L * SIZE);
    }

    @Test
    void churnLeavesTheArraySmallAndEveryNodeFindable() {
        for (int hash = 0; hash < SIZE; hash++) {
            add(hash * 7_919);
            if (hash >= 100) {
                stripe.replace(stripe.slots().find((hash - 100) * 7_919), null);
            }
        }
        assertThat(stripe.slots().length()).isLessThanOrEqualTo(512);
        assertThat(nodesOf(stripe)).hasSize(100).allMatch(node -> stripe.slots().find(node.hash) == node);
    }

    private static List<Node> nodesOf(Stripe stripe) {
        return IntStream.range(0, stripe.slots().length())
                .mapToObj(stripe.slots()::at)
                .filter(Objects::nonNull)
                .toList();
    }
}
