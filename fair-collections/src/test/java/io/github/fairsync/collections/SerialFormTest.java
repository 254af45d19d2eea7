package io.github.fairsync.collections;

import static io.github.fairsync.testing.Streams.copy;
import static io.github.fairsync.testing.Streams.read;
import static io.github.fairsync.testing.Streams.samples;
import static io.github.fairsync.testing.Streams.withInt;
import static io.github.fairsync.testing.Streams.write;
import static io.github.fairsync.testing.Streams.writeReplacing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.sun.management.ThreadMXBean;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.testing.Actor;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The serialized forms of the queues and the stack. */
class SerialFormTest {
    private static final Fairness BYPASS = Fairness.bypass(3);

    // Numbers that occur nowhere else in a stream.
    private static final int CAPACITY = 999;
    private static final int SIZE = 555;

    static Stream<Queue<Object>> queues() {
        return Stream.of(new FairQueue<>(BYPASS), new FairBlockingQueue<>(CAPACITY, BYPASS), new FairStack<>(BYPASS));
    }

    @ParameterizedTest
    @MethodSource("queues")
    void readsEveryVersionsContentsAndPolicy(Queue<Object> current) throws Exception {
        current.addAll(List.of("a", 2, "c"));
        for (Queue<Object> sample : samples(current.getClass().getSimpleName(), current)) {
            assertThat((Object) sample).hasSameClassAs(current).hasFieldOrPropertyWithValue("fairness", BYPASS);
            assertThat(sample).containsExactlyElementsOf(current).hasSize(3);
            assertThat(sample.poll()).isEqualTo(current.peek());
            if (sample instanceof BlockingQueue<?> bounded) {
                assertThat(bounded.remainingCapacity()).isEqualTo(CAPACITY - 2);
            }
        }
    }

    @Test
    void aCopyKeepsTheBound() throws Exception {
        FairQueue<Integer> queue = copy(new FairQueue<>(BYPASS));
        assertThat(StalledMember.callsPast(queue.enqueue.ring(), () -> queue.add(0)))
                .isEqualTo(BYPASS.bound());
        FairStack<Integer> stack = copy(new FairStack<>(BYPASS));
        assertThat(StalledMember.callsPast(stack.enqueue.ring(), () -> stack.push(0)))
                .isEqualTo(BYPASS.bound());
    }

    @ParameterizedTest
    @MethodSource("queues")
    void theFormHoldsNoHistory(Queue<Object> queue) throws Exception {
        byte[] fresh = write(queue);
        queue.addAll(List.of(1, 2));
        queue.remove(1);
        queue.remove();
        assertThat(write(queue)).isEqualTo(fresh);
    }

    @Test
    void theFormHoldsNoRingMemberOrWaiter() throws Exception {
        FairQueue<Integer> queue = new FairQueue<>();
        queue.enqueue.ring().enter();
        assertThat(write(queue)).isEqualTo(write(new FairQueue<>()));
        FairStack<Integer> stack = new FairStack<>();
        stack.enqueue.ring().enter();
        assertThat(write(stack)).isEqualTo(write(new FairStack<>()));
        FairBlockingQueue<Integer> blocking = new FairBlockingQueue<>();
        Actor<Integer> taker = Actor.call(blocking::take).awaitParked();
        assertThat(write(blocking)).isEqualTo(write(new FairBlockingQueue<>()));
        taker.thread().interrupt();
    }

    @ParameterizedTest
    @MethodSource("queues")
    void refusesANullElementOrPolicy(Queue<Object> queue) throws Exception {
        queue.addAll(List.of("a", "b", "c"));
        assertInvalid(writeReplacing(queue, part -> part.equals("b") ? null : part), "null element");
        assertInvalid(writeReplacing(queue, part -> part instanceof Fairness ? null : part), "policy");
    }

    @ParameterizedTest
    @MethodSource("queues")
    void refusesAFalseSizeWithoutALargeAllocation(Queue<Object> queue) throws Exception {
        queue.addAll(Collections.nCopies(SIZE, "a"));
        byte[] stream = write(queue);
        assertInvalid(withInt(stream, SIZE, -1), "size");
        assertInvalid(withInt(stream, SIZE, SIZE + 1), "size");

        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        assertInvalid(withInt(stream, SIZE, 100_000_000), "size");
        assertInvalid(withInt(stream, SIZE, Integer.MAX_VALUE), "size");
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(10_000_000);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1, 2})
    void refusesACapacityThatIsBadOrTooSmall(int capacity) throws Exception {
        Queue<String> queue = new FairBlockingQueue<>(CAPACITY);
        queue.addAll(List.of("a", "b", "c"));
        assertInvalid(withInt(write(queue), CAPACITY, capacity), "capacity");
    }

    @ParameterizedTest
    @MethodSource("queues")
    void aQueueMayContainItself(Queue<Object> queue) throws Exception {
        queue.add(queue);
        Queue<Object> copy = copy(queue);
        assertThat(copy.poll() == copy).isTrue();
        assertThat(copy).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("queues")
    void anElementMayReferToItsQueue(Queue<Object> queue) throws Exception {
        List<Object> element = new ArrayList<>(List.of(queue));
        queue.add(element);
        List<Object> copy = copy(element);
        assertThat(((Queue<?>) copy.get(0)).peek() == copy).isTrue();
    }

    @ParameterizedTest
    @MethodSource("queues")
    void anElementThatCannotBeWrittenLeavesTheQueueWorking(Queue<Object> queue) {
        queue.add(new Object());
        assertThatExceptionOfType(NotSerializableException.class).isThrownBy(() -> write(queue));
        assertThat(queue.poll()).isNotNull();
    }

    @Test
    void aQueueWithABaseOrRingsOfItsOwnIsNotSerializable() {
        List<Queue<Object>> queues = new ArrayList<>();
        queues.add(FairQueue.wrap(new ConcurrentLinkedQueue<>()));
        queues.add(new FairQueue<>(Ring.create(), Ring.create()));
        Stream.of(Adapter.values()).forEach(adapter -> queues.add(adapter.create(2)));
        for (Queue<Object> queue : queues) {
            assertThatExceptionOfType(NotSerializableException.class)
                    .isThrownBy(() -> write(queue))
                    .withMessageContaining("wraps another queue");
        }
    }

    /** Reading must not call an override, whose fields are not yet set, or count the elements twice. */
    @Test
    void aSubclassKeepsItsFields() throws Exception {
        for (Queue<String> queue : List.of(new LoggingQueue(), new LoggingBlockingQueue(), new LoggingStack())) {
            queue.offer("a");
            Queue<String> copy = copy(queue);
            assertThat(copy).hasSameClassAs(queue).containsExactly("a");
            assertThat((Object) copy).hasFieldOrPropertyWithValue("log", List.of("a"));
        }
    }

    private static void assertInvalid(byte[] stream, String reason) {
        assertThatExceptionOfType(InvalidObjectException.class)
                .isThrownBy(() -> read(stream))
                .withMessageContaining(reason);
    }

    @SuppressWarnings("serial")
    private static final class LoggingQueue extends FairQueue<String> {
        final List<String> log = new ArrayList<>();

        @Override
        public boolean offer(String element) {
            return log.add(element) && super.offer(element);
        }
    }

    @SuppressWarnings("serial")
    private static final class LoggingBlockingQueue extends FairBlockingQueue<String> {
        final List<String> log = new ArrayList<>();

        @Override
        public boolean offer(String element) {
            return log.add(element) && super.offer(element);
        }
    }

    @SuppressWarnings("serial")
    private static final class LoggingStack extends FairStack<String> {
        final List<String> log = new ArrayList<>();

        @Override
        public boolean offer(String element) {
            return log.add(element) && super.offer(element);
        }
    }
}
