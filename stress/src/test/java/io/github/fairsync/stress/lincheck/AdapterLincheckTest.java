package io.github.fairsync.stress.lincheck;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import io.github.fairsync.collections.adapters.AgronaQueues;
import io.github.fairsync.collections.adapters.JcToolsQueues;
import io.github.fairsync.core.Fairness;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each queue has two slots and starts half full, so that most scenarios find it empty or full. */
@Timeout(600) // model checking is many times slower on a busy machine
class AdapterLincheckTest {
    private static final int SCALE = Boolean.getBoolean("fairsync.thorough") ? 5 : 1;
    private static final int CAPACITY = 2;

    /** Loose enough that rivals pass a thread that has stalled on a slot. */
    private static final Fairness LOOSE = Fairness.bypass(2);

    @ParameterizedTest
    @ValueSource(
            classes = {
                JcToolsManyToMany.class,
                JcToolsManyToOne.class,
                JcToolsOneToMany.class,
                AgronaManyToMany.class,
                AgronaManyToOne.class
            })
    void isLinearizable(Class<?> adapter) throws NoSuchMethodException {
        Actor offer = new Actor(adapter.getMethod("offer", int.class), List.of(1));
        Actor poll = new Actor(adapter.getMethod("poll"), List.of());
        Actor peek = new Actor(adapter.getMethod("peek"), List.of());
        ModelCheckingOptions options = QueueOperations.options(Sequential.class, 2 * SCALE * SCALE, 60 * SCALE)
                .actorsAfter(1);

        // Lincheck cannot instrument this class. Unless told, it never switches threads inside an Agrona queue.
        options.addGuarantee(forClasses("org.agrona.UnsafeApi").allMethods().treatAsAtomic());

        // Random scenarios seldom stall a thread on the very slot that another needs.
        options.addCustomScenario(race(poll, offer, peek, poll));
        if (adapter != JcToolsOneToMany.class) {
            options.addCustomScenario(race(poll, offer, offer, poll));
            options.addCustomScenario(race(poll, offer, offer, peek));
        }
        if (!ManyToOne.class.isAssignableFrom(adapter)) {
            options.addCustomScenario(race(offer, poll, poll, offer));
        }
        options.check(adapter);
    }

    /** After one call that empties or fills the queue, one thread makes a call while its rival makes two. */
    private static ExecutionScenario race(Actor before, Actor slow, Actor... rival) {
        return new ExecutionScenario(List.of(before), List.of(List.of(slow), List.of(rival)), List.of(), null);
    }

    public static final class Sequential extends ManyToMany {
        public Sequential() {
            super(new ArrayBlockingQueue<>(CAPACITY));
        }
    }

    public abstract static class ManyToMany extends QueueOperations {
        ManyToMany(Queue<Integer> queue) {
            super(queue, 0);
        }
    }

    /** A queue with a single side has operations of its own, since they must say which of them may not overlap. */
    public abstract static class OneSided {
        final Queue<Integer> queue;

        OneSided(Queue<Integer> queue) {
            this.queue = queue;
            queue.add(0);
        }

        @Operation
        public boolean isEmpty() {
            return queue.isEmpty();
        }
    }

    public abstract static class ManyToOne extends OneSided {
        ManyToOne(Queue<Integer> queue) {
            super(queue);
        }

        @Operation
        public boolean offer(int element) {
            return queue.offer(element);
        }

        @Operation(nonParallelGroup = "consumer")
        public Integer poll() {
            return queue.poll();
        }

        @Operation(nonParallelGroup = "consumer")
        public Integer peek() {
            return queue.peek();
        }
    }

    public static final class JcToolsOneToMany extends OneSided {
        public JcToolsOneToMany() {
            super(JcToolsQueues.oneToMany(CAPACITY, LOOSE));
        }

        @Operation(nonParallelGroup = "producer")
        public boolean offer(int element) {
            return queue.offer(element);
        }

        @Operation
        public Integer poll() {
            return queue.poll();
        }

        @Operation
        public Integer peek() {
            return queue.peek();
        }
    }

    public static final class JcToolsManyToMany extends ManyToMany {
        public JcToolsManyToMany() {
            super(JcToolsQueues.manyToMany(CAPACITY));
        }
    }

    public static final class JcToolsManyToOne extends ManyToOne {
        public JcToolsManyToOne() {
            super(JcToolsQueues.manyToOne(CAPACITY));
        }
    }

    public static final class AgronaManyToMany extends ManyToMany {
        public AgronaManyToMany() {
            super(AgronaQueues.manyToMany(CAPACITY, LOOSE));
        }
    }

    public static final class AgronaManyToOne extends ManyToOne {
        public AgronaManyToOne() {
            super(AgronaQueues.manyToOne(CAPACITY, LOOSE));
        }
    }
}
