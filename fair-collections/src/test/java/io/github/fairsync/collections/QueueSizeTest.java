package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Actor;
import java.lang.reflect.Field;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.Queue;
import java.util.stream.Stream;
import org.assertj.core.util.introspection.FieldSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The size is near one that there was, is 0 only if there was nothing, and is exact at rest. */
class QueueSizeTest {
    /** Far below the thousands by which numbers read at different times differ. */
    private static final int NEAR = 40;

    static Stream<Queue<Integer>> linked() {
        return Stream.of(new FairQueue<>(), new FairStack<>());
    }

    private static IntSummaryStatistics sizesDuring(Queue<Integer> queue, int rounds, Runnable round) {
        IntSummaryStatistics sizes = new IntSummaryStatistics();
        Actor<Void> writer = Actor.run(() -> {
            for (int i = 0; i < rounds; i++) {
                round.run();
            }
        });
        do {
            sizes.accept(queue.size());
        } while (!writer.isDone());
        writer.join();
        return sizes;
    }

    @ParameterizedTest
    @MethodSource("linked")
    void anEndThatPassesManyHolesDoesNotDisturbIt(Queue<Integer> queue) {
        queue.add(-1);
        queue.add(-1);
        IntSummaryStatistics sizes = sizesDuring(queue, 1_500, () -> {
            queue.add(0);
            for (int i = 1; i < 200; i++) {
                queue.add(i);
                queue.remove(i - 1);
            }
            queue.remove(199);
            queue.add(-1);
            queue.poll();
            queue.add(-1);
            queue.poll();
            queue.poll();
            queue.add(-1);
        });
        assertThat(sizes.getMin()).isPositive();
        assertThat(sizes.getMax()).isLessThan(NEAR);
        assertThat(queue.size()).isEqualTo(2);
    }

    @ParameterizedTest
    @MethodSource("linked")
    void itStaysNearAHundredWhileElementsFlow(Queue<Integer> queue) {
        queue.addAll(Collections.nCopies(100, 0));
        IntSummaryStatistics sizes = sizesDuring(queue, 1_000_000, () -> {
            queue.add(0);
            queue.poll();
        });
        assertThat(sizes.getMin()).isGreaterThan(100 - NEAR);
        assertThat(sizes.getMax()).isLessThan(100 + NEAR);
    }

    @ParameterizedTest
    @EnumSource
    void anAdapterNeverReportsMoreThanItHeld(Adapter adapter) {
        Queue<Integer> queue = adapter.create(1024);
        IntSummaryStatistics sizes = sizesDuring(queue, 300_000, () -> {
            queue.add(0);
            queue.poll();
        });
        assertThat(sizes.getMax()).isLessThanOrEqualTo(1);
    }

    /** It renumbers the last node and counts the holes, which is all that so many removals would leave behind. */
    @ParameterizedTest
    @ValueSource(ints = {Integer.MAX_VALUE - 1, Integer.MAX_VALUE, Integer.MIN_VALUE, Integer.MIN_VALUE + 5, -3})
    void itIsExactAfterBillionsOfRemovals(int removals) throws ReflectiveOperationException {
        Queue<String> queue = new FairQueue<>();
        queue.add("first");
        queue.add("removed");
        queue.remove("removed");
        Object base = get(queue, "base");
        Object last = get(base, "tail");
        field(last.getClass(), "index").setInt(last, (int) get(last, "index") + removals);
        field(base.getClass().getSuperclass(), "count")
                .setLong(base, (long) get(base, "count") + (Integer.toUnsignedLong(removals) << 12));
        assertThat(queue.size()).isOne();
        assertThat(queue.poll()).isEqualTo("first");
        assertThat(queue.size()).isZero();
        for (int size = 1; size < 5; size++) {
            queue.add("later");
            assertThat(queue.size()).isEqualTo(size);
        }
        for (int size = 3; size >= 0; size--) {
            queue.remove();
            assertThat(queue.size()).isEqualTo(size);
        }
    }

    /** The count is as a thread leaves it that has taken the top past a thousand holes, and stalled. */
    @Test
    void aThreadThatStallsInALeapDoesNotDisturbIt() throws ReflectiveOperationException {
        Queue<Integer> stack = new FairStack<>();
        stack.addAll(Collections.nCopies(100, 0));
        Object base = get(stack, "base");
        field(base.getClass().getSuperclass(), "count").setLong(base, (1_000L << 12) + 1);
        assertThat(stack.size()).isEqualTo(100);
    }

    private static Object get(Object owner, String name) {
        return FieldSupport.extraction().fieldValue(name, Object.class, owner);
    }

    private static Field field(Class<?> type, String name) throws NoSuchFieldException {
        Field field = type.getDeclaredField(name);
        field.setAccessible(true);
        return field;
    }
}
