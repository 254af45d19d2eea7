package io.github.fairsync.collections;

import com.google.common.collect.ForwardingQueue;
import com.google.common.collect.testing.QueueTestSuiteBuilder;
import com.google.common.collect.testing.TestStringQueueGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.testers.CollectionRemoveAllTester;
import com.google.common.collect.testing.testers.CollectionRemoveIfTester;
import com.google.common.collect.testing.testers.CollectionRemoveTester;
import com.google.common.collect.testing.testers.CollectionRetainAllTester;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

/** On one thread, each adapter is an ordinary bounded queue, except that it removes only its head. */
class AdapterContractTest {
    @TestFactory
    Stream<DynamicNode> guavaSuite() {
        List<Method> removals = Stream.of(
                        CollectionRemoveTester.class,
                        CollectionRemoveAllTester.class,
                        CollectionRemoveIfTester.class,
                        CollectionRetainAllTester.class)
                .flatMap(tester -> Stream.of(tester.getDeclaredMethods()))
                .toList();
        return Stream.of(Adapter.values())
                .map(adapter -> QueueTestSuiteBuilder.using(generator(adapter))
                        .named(adapter.name())
                        .withFeatures(CollectionSize.ANY, CollectionFeature.KNOWN_ORDER)
                        .withFeatures(CollectionFeature.SUPPORTS_ADD, CollectionFeature.SUPPORTS_REMOVE)
                        .withFeatures(CollectionFeature.ALLOWS_NULL_QUERIES)
                        .suppressing(removals)
                        .createTestSuite())
                .map(GuavaSuites::dynamic);
    }

    private static TestStringQueueGenerator generator(Adapter adapter) {
        return new TestStringQueueGenerator() {
            @Override
            protected Queue<String> create(String[] elements) {
                Queue<String> queue = adapter.create(16);
                Collections.addAll(queue, elements);
                return adapter.iterates() ? queue : new Rotating(queue);
            }
        };
    }

    /** The suite checks each result by iterating. For a queue that cannot, this polls every element and puts it back. */
    private static final class Rotating extends ForwardingQueue<String> {
        private final Queue<String> queue;

        Rotating(Queue<String> queue) {
            this.queue = queue;
        }

        @Override
        protected Queue<String> delegate() {
            return queue;
        }

        @Override
        public Iterator<String> iterator() {
            List<String> elements = Stream.generate(queue::poll)
                    .takeWhile(element -> element != null)
                    .toList();
            queue.addAll(elements);
            return elements.iterator();
        }

        @Override
        public Object[] toArray() {
            return standardToArray();
        }

        @Override
        public <T> T[] toArray(T[] array) {
            return standardToArray(array);
        }

        @Override
        public String toString() {
            return standardToString();
        }
    }
}
