package io.github.fairsync.core.internal.waiting;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One thread plays all the waiters. The links that remain are the steps that any later call can cost. */
class WaitQueueTest {
    private final WaitQueue line = new WaitQueue();

    enum Order {
        OLDEST_FIRST,
        NEWEST_FIRST,
        SHUFFLED
    }

    @ParameterizedTest
    @EnumSource
    void eachWaiterThatGivesUpIsUnlinked(Order order) {
        List<Waiter> waiting =
                new ArrayList<>(Stream.generate(Waiter::asleep).limit(100).toList());
        waiting.forEach(line::add);
        Waiter front = waiting.get(0);
        List<Waiter> quitters = new ArrayList<>(waiting.subList(1, waiting.size()));
        if (order == Order.NEWEST_FIRST) {
            Collections.reverse(quitters);
        } else if (order == Order.SHUFFLED) {
            Collections.shuffle(quitters, new Random(1));
        }

        for (Waiter quitter : quitters) {
            int place = waiting.indexOf(quitter);
            assertThat(line.cancel(quitter)).isTrue();
            waiting.remove(place);
            if (place < waiting.size()) {
                line.isFirst(waiting.get(place)); // as its thread does when it is woken
            }
            assertThat(Stream.iterate(front, waiter -> waiter != null, waiter -> waiter.next))
                    .containsExactlyElementsOf(waiting);
        }

        Waiter head = front.previous;
        line.cancel(front);
        assertThat(head.next).isNull();
        assertThat(line).hasFieldOrPropertyWithValue("tail", head);
        assertThat(line.isEmpty()).isTrue();
    }
}
