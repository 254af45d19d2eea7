package io.github.fairsync.collections;

import static io.github.fairsync.testing.StoredForms.EVERY_POLICY;
import static io.github.fairsync.testing.StoredForms.WAITING_POLICIES;
import static io.github.fairsync.testing.StoredForms.open;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import org.junit.jupiter.api.Test;

/** What earlier versions wrote opens whole, and works. */
class StoredCollectionsTest {
    @Test
    void aQueueHasItsElementsInOrder() throws Exception {
        for (Queue<String> queue : open("FairQueue", 2, EVERY_POLICY, policy -> abc(new FairQueue<String>(policy)))) {
            queue.add("d");
            assertThat(queue.poll()).isEqualTo("a");
            assertThat(queue).hasSize(3).containsExactly("b", "c", "d");
        }
    }

    @Test
    void aStackHasItsElementsInOrder() throws Exception {
        for (Queue<String> stack :
                open("FairStack", 2, WAITING_POLICIES, policy -> abc(new FairStack<String>(policy)))) {
            assertThat(stack.poll()).isEqualTo("c");
            stack.add("d");
            assertThat(stack).hasSize(3).containsExactly("d", "b", "a");
        }
    }

    @Test
    void aBlockingQueueHasItsElementsAndItsCapacity() throws Exception {
        for (BlockingQueue<String> queue : open(
                "FairBlockingQueue", 2, WAITING_POLICIES, policy -> abc(new FairBlockingQueue<String>(4, policy)))) {
            assertThat(List.of(queue.offer("d"), queue.offer("e"))).containsExactly(true, false);
            assertThat(queue.take()).isEqualTo("a");
            assertThat(queue).containsExactly("b", "c", "d");
        }
    }

    @Test
    void aMapHasItsEntries() throws Exception {
        for (Map<String, Integer> map : open("FairMap", 2, WAITING_POLICIES, StoredCollectionsTest::map)) {
            map.merge("a", 10, Integer::sum);
            assertThat(map).isEqualTo(Map.of("a", 11, "b", 2));
        }
    }

    @Test
    void aKeySetHasItsElements() throws Exception {
        for (Set<String> set :
                open("FairMap.newKeySet", 2, WAITING_POLICIES, policy -> abc(FairMap.<String>newKeySet(policy)))) {
            assertThat(List.of(set.add("a"), set.add("d"))).containsExactly(false, true);
            assertThat(set).containsExactlyInAnyOrder("a", "b", "c", "d");
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void theViewsOfAMapAreLive() throws Exception {
        for (Object[] parts : open("FairMap.views", 1, WAITING_POLICIES, policy -> {
            FairMap<String, Integer> map = map(policy);
            return new Object[] {map.keySet(7), map.keySet(), map.values(), map.entrySet(), map};
        })) {
            ((Set<String>) parts[0]).add("c");
            ((Set<String>) parts[1]).remove("a");
            assertThat((Collection<Integer>) parts[2]).containsExactlyInAnyOrder(2, 7);
            assertThat(parts[3]).isEqualTo(Map.of("b", 2, "c", 7).entrySet());
            assertThat(parts[4]).isEqualTo(Map.of("b", 2, "c", 7));
        }
    }

    private static <C extends Collection<String>> C abc(C collection) {
        List.of("a", "b", "c").forEach(collection::add);
        return collection;
    }

    private static FairMap<String, Integer> map(Fairness policy) {
        FairMap<String, Integer> map = new FairMap<>(policy);
        map.putAll(Map.of("a", 1, "b", 2));
        return map;
    }
}
