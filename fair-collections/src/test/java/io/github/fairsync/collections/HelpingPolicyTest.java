package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.collections.adapters.AgronaQueues;
import io.github.fairsync.collections.adapters.JcToolsQueues;
import io.github.fairsync.collections.internal.queue.HelpingBase;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairReadWriteLock;
import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Streams;
import java.io.InvalidObjectException;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class HelpingPolicyTest {
    private static final Fairness HELPING = Fairness.helping();

    @Test
    void thePolicyIsAValueThatNeverPauses() throws Exception {
        assertThat(HELPING)
                .hasToString("helping()")
                .isNotEqualTo(Fairness.strict().withMaxPause(Duration.ZERO));
        assertThat(HELPING.bound()).isOne();
        assertThat(HELPING.maxPause()).isZero();
        assertThat(HELPING.withMaxPause(Duration.ofMillis(25))).isSameAs(HELPING);
        assertThat(Streams.copy(HELPING)).isSameAs(HELPING);
    }

    @Test
    void aQueueKeepsThePolicyInAStream() throws Exception {
        FairQueue<Integer> queue = new FairQueue<>(HELPING);
        queue.addAll(List.of(1, 2, 3));
        for (FairQueue<Integer> read : Streams.samples("FairQueue.helping", queue)) {
            assertThat(read).containsExactly(1, 2, 3);
            assertThat(read.enqueue).isSameAs(queue.enqueue);
        }
    }

    static List<Function<Fairness, Object>> classesThatCannotHelp() {
        return List.of(
                Ring::create,
                FairLock::new,
                FairReadWriteLock::new,
                policy -> FairWorkQueue.builder().fairness(policy),
                policy -> new FairReference<>(0, policy),
                FairStack::new,
                FairMap::new,
                FairMap::newKeySet,
                policy -> FairMap.wrap(new ConcurrentHashMap<>(), policy),
                policy -> FairQueue.wrap(new ConcurrentLinkedQueue<>(), policy),
                policy -> new FairBlockingQueue<>(1, policy),
                policy -> FairExecutors.newBoundedThreadPool(1, 1, policy, Executors.defaultThreadFactory()),
                policy -> JcToolsQueues.manyToMany(4, policy),
                policy -> JcToolsQueues.manyToOne(4, policy),
                policy -> JcToolsQueues.oneToMany(4, policy),
                policy -> AgronaQueues.manyToMany(4, policy),
                policy -> AgronaQueues.manyToOne(4, policy));
    }

    @ParameterizedTest
    @MethodSource("classesThatCannotHelp")
    void aClassThatCannotHelpNamesThoseThatCan(Function<Fairness, Object> factory) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> factory.apply(HELPING))
                .withMessageContainingAll("FairQueue", "FairSemaphore");
    }

    static List<Object> serializableClassesThatCannotHelp() {
        return List.of(
                new FairLock(),
                new FairReadWriteLock(),
                new FairReference<>(0),
                new FairStack<>(),
                new FairMap<>(),
                new FairBlockingQueue<>());
    }

    @ParameterizedTest
    @MethodSource("serializableClassesThatCannotHelp")
    void aStreamCannotGiveThePolicyToAClassThatWaits(Object waiting) throws Exception {
        byte[] stream = Streams.writeReplacing(waiting, part -> part instanceof Fairness ? HELPING : part);
        assertThatThrownBy(() -> Streams.read(stream))
                .isInstanceOf(InvalidObjectException.class)
                .hasMessageContaining("helping()");
    }

    /** It makes enough announcements to fill and drop blocks on three levels. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void helpedCallsDeliverEachElementOnceAndInOrder(int attempts) {
        int threads = 8;
        int each = 35_000;
        Queue<Integer> queue = new HelpingBase<>(attempts);
        AtomicIntegerArray deliveries = new AtomicIntegerArray(threads * each);
        Actor.runAll(threads, number -> {
            int[] next = new int[threads];
            for (int i = 0; i < each; i++) {
                queue.offer(number * each + i);
                int element = queue.poll();
                if (deliveries.getAndIncrement(element) != 0 || element < next[element / each]) {
                    throw new AssertionError(element + " came twice or out of order");
                }
                next[element / each] = element + 1;
            }
        });
        assertThat(queue).isEmpty();
        assertThat(queue.size()).isZero();
    }

    @Test
    void nothingIsKeptOfAnAnnouncedCallOrItsThread() {
        Queue<Object> queue = new HelpingBase<>(0);
        List<WeakReference<Object>> gone = Actor.call(() -> {
                    queue.offer(new Object());
                    return List.of(
                            new WeakReference<>(queue.poll()), new WeakReference<Object>(Thread.currentThread()));
                })
                .join();
        Actor.awaitTrue("both are collected", () -> {
            System.gc();
            return gone.stream().allMatch(reference -> reference.get() == null);
        });
        assertThat(queue).isEmpty();
    }
}
