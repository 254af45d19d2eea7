package io.github.fairsync.collections.nonblocking;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.testing.features.Feature;
import io.github.fairsync.collections.StackContract;
import io.github.fairsync.testing.Actor;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;

class TreiberStackTest extends StackContract {
    private static final int CHURN = Boolean.getBoolean("fairsync.thorough") ? 50_000_000 : 1_000_000;

    private final TreiberStack<Object> stack = new TreiberStack<>();

    @Override
    protected <E> Queue<E> newQueue() {
        return new TreiberStack<>();
    }

    @Override
    protected List<Feature<?>> extraFeatures() {
        return List.of();
    }

    @Test
    void aSingleAttemptSucceedsWithNoRival() {
        assertThat(stack.tryPoll("contended")).isNull();
        assertThat(stack.tryOffer("a")).isTrue();
        assertThat(stack.tryPeek("contended")).isEqualTo("a");
        assertThat(stack.tryPoll("contended")).isEqualTo("a");
    }

    @Test
    void aBulkRemovalLosesToAPopThatCameFirst() {
        stack.add("a");
        assertThat(stack.removeIf(element -> element.equals(stack.poll()))).isFalse();
    }

    @Test
    void pushingAndRemovingOverOneElementLeavesNoNodesBehind() throws Exception {
        stack.add("bottom");
        for (int i = 0; i < CHURN; i++) {
            stack.add("passing");
            stack.remove("passing");
        }
        assertThat(nodes()).isLessThanOrEqualTo(2);
        assertThat(stack).containsExactly("bottom").hasSize(1);
    }

    @Test
    void removingFromUnderTheTopLeavesNoNodesBehind() throws Exception {
        stack.add(0);
        for (int i = 1; i < 100_000; i++) {
            stack.add(i);
            stack.remove(i - 1);
        }
        assertThat(nodes()).isOne();
    }

    @Test
    void racingRemovalsLeaveFewNodesBehind() throws Exception {
        stack.add("bottom");
        Actor.runAll(4, thread -> {
            for (int i = 0; i < 50_000; i++) {
                stack.add(thread);
                assertThat(stack.remove(thread)).isTrue();
            }
        });
        assertThat(nodes()).isLessThan(20);
    }

    @Test
    void removeIfUnlinksWhatItRemoves() throws Exception {
        stack.addAll(Collections.nCopies(100_000, "a"));
        stack.removeIf("a"::equals);
        assertThat(nodes()).isLessThanOrEqualTo(1);
    }

    /** The iterator pins a popped node, as the old generation would until its next collection. */
    @Test
    void aDeadNodeKeepsNoLaterNodeAlive() throws Exception {
        stack.add("pinned");
        Iterator<Object> pin = stack.iterator();
        stack.add("later");
        WeakReference<Object> later = new WeakReference<>(top());
        stack.remove();
        stack.remove();
        Actor.awaitTrue("the later node is collected", () -> {
            System.gc();
            return later.refersTo(null);
        });
        assertThat(pin.next()).isEqualTo("pinned");
    }

    /** A size that walked the stack would need 10^11 steps here, and run out of time. */
    @Test
    void sizeDoesNotWalkAMillionElements() {
        stack.addAll(Collections.nCopies(1_000_000, "a"));
        Actor.runAll(2, thread -> {
            for (int i = 0; i < 50_000; i++) {
                stack.add("b");
                assertThat(stack.size()).isBetween(1_000_001, 1_000_002);
                stack.remove();
            }
        });
    }

    private int nodes() throws ReflectiveOperationException {
        int count = 0;
        for (Object node = top(); node != null; node = field(node, "below")) {
            count++;
        }
        return count;
    }

    private Object top() throws ReflectiveOperationException {
        return field(stack.base, "top");
    }

    private static Object field(Object owner, String name) throws ReflectiveOperationException {
        Field field = owner.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field.get(owner);
    }
}
