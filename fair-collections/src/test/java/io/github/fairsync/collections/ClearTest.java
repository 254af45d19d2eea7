package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import io.github.fairsync.collections.nonblocking.HarrisList;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.testing.Fork;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** {@code clear} beside a producer, and on a full heap. */
class ClearTest {
    @Test
    void aQueueIsClearedUpToTheTailThatItFound() {
        AtomicReference<FairQueue<String>> queue = new AtomicReference<>();
        AtomicInteger produced = new AtomicInteger();
        Ring producesAtEachRemoval = (Ring) Proxy.newProxyInstance(
                Ring.class.getClassLoader(),
                new Class<?>[] {Ring.class},
                (ring, call, given) ->
                        call.getName().equals("enter") ? queue.get().add("later " + produced.incrementAndGet()) : null);
        queue.set(new FairQueue<>(Ring.create(), producesAtEachRemoval));
        queue.get().addAll(Collections.nCopies(100, "earlier"));

        queue.get().clear();

        assertThat(queue.get()).startsWith("later 1").hasSize(produced.get());
    }

    /** G1 allocates nothing until a whole region is free, so freeing a little does not get a clearing under way. */
    @Test
    void aCollectionThatHasFilledTheHeapIsEmptied() throws Exception {
        assertThat(Fork.run(List.of("-Xmx8m", "-XX:+UseG1GC", "-XX:TieredStopAtLevel=1"), Filling.class)
                        .lines())
                .hasSize(Filling.KINDS.size())
                .containsOnly("emptied");
    }

    static final class Filling {
        static final List<Supplier<Object>> KINDS = List.of(
                ConcurrentLinkedQueue::new,
                FairQueue::new,
                () -> new FairQueue<>(Fairness.helping()),
                () -> FairQueue.wrap(new PriorityBlockingQueue<>()),
                FairStack::new,
                () -> new FairStack<>(Fairness.onContention()),
                ConcurrentHashMap::new,
                FairMap::new,
                () -> FairMap.wrap(new ConcurrentHashMap<>()),
                HarrisHashMap::new,
                () -> new HarrisList<Item>(Comparator.reverseOrder()),
                () -> new FairSet<Item>(Comparator.reverseOrder()));

        /** Any twelve in a row have one hash code. The padding fills the heap sooner. */
        private record Item(int number, Object padding) implements Comparable<Item> {
            @Override
            public int compareTo(Item other) {
                return Integer.compare(number, other.number);
            }

            @Override
            public boolean equals(Object other) {
                return other instanceof Item item && item.number == number;
            }

            @Override
            public int hashCode() {
                return number / 12;
            }
        }

        @SuppressWarnings("unchecked")
        public static void main(String[] arguments) {
            new ConcurrentLinkedQueue<>(Collections.nCopies(100, 1)).clear(); // links the JDK's call sites
            for (Supplier<Object> kind : KINDS) {
                Object subject = kind.get();
                Map<Object, Object> map = subject instanceof Map ? (Map<Object, Object>) subject : null;
                Collection<Object> collection = map == null ? (Collection<Object>) subject : map.keySet();
                try {
                    for (int number = 0; number < Integer.MAX_VALUE; number++) {
                        Item item = new Item(number, new byte[200]);
                        Object unused = map == null ? collection.add(item) : map.put(item, item);
                    }
                } catch (OutOfMemoryError e) {
                    collection.clear();
                }
                System.out.println(collection.iterator().hasNext() ? subject.getClass() : "emptied");
            }
        }
    }
}
