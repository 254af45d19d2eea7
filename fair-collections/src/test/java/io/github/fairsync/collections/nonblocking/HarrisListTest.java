package io.github.fairsync.collections.nonblocking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class HarrisListTest {
    @Test
    void theComparatorSaysWhichElementsAreTheSame() {
        Set<String> list = new HarrisList<>(String.CASE_INSENSITIVE_ORDER);
        list.addAll(List.of("b", "C", "a", "B"));
        assertThat(list).containsExactly("a", "b", "C");
        assertThat(list.removeAll(List.of("A", "c", "x", "y"))).isTrue();
        assertThat(list).containsExactly("b");
    }

    @Test
    void aComparatorThatThrowsChangesNothing() {
        Set<String> list = new HarrisList<>(Comparator.comparingInt(Integer::parseInt));
        assertThatThrownBy(() -> list.add("one")).isInstanceOf(NumberFormatException.class);
        list.add("1");
        assertThatThrownBy(() -> list.add("two")).isInstanceOf(NumberFormatException.class);
        assertThatThrownBy(() -> list.remove("two")).isInstanceOf(NumberFormatException.class);
        assertThat(list).containsExactly("1").hasSize(1);
        assertThatNullPointerException().isThrownBy(() -> new HarrisList<>(null));
    }

    @Test
    void anElementThatTheComparatorRefusesStaysOutOfAListThatEmptiesMeanwhile() {
        AtomicReference<Set<Integer>> list = new AtomicReference<>();
        list.set(new HarrisList<>((present, sought) -> {
            if (present < 0) {
                throw new ArithmeticException();
            }
            if (sought < 0) {
                list.get().remove(1); // as a rival might
            }
            return present - sought;
        }));
        list.get().add(1);
        assertThatThrownBy(() -> list.get().add(-1)).isInstanceOf(ArithmeticException.class);
        assertThat(list.get().add(2)).isTrue();
    }

    @Test
    void anInsertionAfterANodeThatIsRemovedMeanwhileIsNotLost() {
        Stall stall = new Stall();
        AtomicBoolean armed = new AtomicBoolean();
        Set<Integer> list = new HarrisList<>((present, sought) -> {
            if (present == 3 && armed.getAndSet(false)) {
                stall.here();
            }
            return present - sought;
        });
        list.addAll(List.of(1, 3));
        armed.set(true);
        Actor<Boolean> adder = Actor.call(() -> list.add(2));
        stall.awaitReached();
        assertThat(list.remove(1)).isTrue();
        stall.resume();
        assertThat(adder.join()).isTrue();
        assertThat(list).containsExactly(2, 3).hasSize(2);
    }
}
