package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.fairsync.collections.nonblocking.MichaelScottQueue;
import io.github.fairsync.collections.nonblocking.TreiberStack;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.Spliterator;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Seeded sequences of calls give the same results and exceptions on each of our queues as on the JDK's. A class joins
 * with a line in {@link #pairs}, which says which kinds of call it shares with its model.
 */
class QueueDifferentialTest {
    private static final int SEQUENCES = 120;
    private static final int CALLS = 80;
    private static final int VALUES = 5;

    enum Kind {
        /** Calls at the ends. */
        ENDS,
        /** Traversals that change nothing. */
        READS,
        /** Bulk insertions, and removals from the middle. */
        BULK,
        /** Bulk calls that fail half way or change the queue as they go. */
        DISTURBED,
        /** An iterator that lasts across other calls. The deque's starts again when its node goes, so it is no model. */
        INTERLEAVED
    }

    record Pair(String name, Supplier<Queue<Integer>> ours, Supplier<Queue<Integer>> model, Set<Kind> kinds) {
        @Override
        public String toString() {
            return name;
        }
    }

    private interface Action {
        Object apply(Subject subject, Queue<Integer> queue, int value);
    }

    private record Call(Kind kind, String name, int weight, Action action) {}

    private static final class Subject {
        final Queue<Integer> queue;
        Iterator<Integer> iterator = List.<Integer>of().iterator();

        Subject(Queue<Integer> queue) {
            this.queue = queue;
        }

        /** The result, or the class of the exception. */
        Object outcome(Call call, int value) {
            try {
                return call.action().apply(this, queue, value);
            } catch (RuntimeException e) {
                return e.getClass();
            }
        }
    }

    @SuppressWarnings("CollectionToArraySafeParameter") // one call is wrong on purpose
    private static final List<Call> REPERTOIRE = List.of(
            new Call(Kind.ENDS, "offer", 10, (s, q, v) -> q.offer(v)),
            new Call(Kind.ENDS, "add", 4, (s, q, v) -> q.add(v == 0 ? null : v)),
            new Call(Kind.ENDS, "poll", 4, (s, q, v) -> q.poll()),
            new Call(Kind.ENDS, "remove", 2, (s, q, v) -> q.remove()),
            new Call(Kind.ENDS, "peek", 1, (s, q, v) -> q.peek()),
            new Call(Kind.ENDS, "element", 1, (s, q, v) -> q.element()),
            new Call(Kind.ENDS, "isEmpty", 1, (s, q, v) -> q.isEmpty()),
            new Call(Kind.ENDS, "contains", 1, (s, q, v) -> q.contains(v == 0 ? null : v)),
            new Call(Kind.ENDS, "containsAll", 1, (s, q, v) -> q.containsAll(List.of(v, 1))),
            new Call(Kind.ENDS, "remove nothing", 1, (s, q, v) -> q.remove(-1) || q.removeAll(List.of(-1))),
            new Call(Kind.ENDS, "retain everything", 1, (s, q, v) -> q.retainAll(upTo(2 * VALUES))),
            new Call(Kind.ENDS, "clear", 1, (s, q, v) -> v == 0 ? done(q::clear) : null),
            new Call(Kind.READS, "toString", 1, (s, q, v) -> q.toString()),
            new Call(Kind.READS, "toArray", 1, (s, q, v) -> Arrays.asList(q.toArray())),
            new Call(
                    Kind.READS,
                    "toArray(T[])",
                    1,
                    (s, q, v) -> Arrays.asList(q.toArray(upTo(v).toArray(Integer[]::new)))),
            new Call(Kind.READS, "toArray(wrong[])", 1, (s, q, v) -> Arrays.asList(q.toArray(new String[v]))),
            new Call(Kind.READS, "stream", 1, (s, q, v) -> q.stream().skip(v).toList()),
            new Call(Kind.READS, "spliterator", 1, (s, q, v) -> split(q.spliterator(), v)),
            new Call(
                    Kind.READS,
                    "null action",
                    1,
                    (s, q, v) -> done(
                            v < 2
                                    ? () -> q.forEach(null)
                                    : () -> q.spliterator().tryAdvance(null))),
            new Call(Kind.BULK, "addAll", 3, (s, q, v) -> q.addAll(upTo(v))),
            new Call(
                    Kind.BULK,
                    "addAll(bad)",
                    1,
                    (s, q, v) -> q.addAll(v == 0 ? q : v == 1 ? null : Arrays.asList(null, v))),
            new Call(Kind.BULK, "remove(Object)", 3, (s, q, v) -> q.remove(v)),
            new Call(Kind.BULK, "removeIf", 1, (s, q, v) -> q.removeIf(v == 0 ? null : element -> element == v)),
            new Call(Kind.BULK, "remove repeats", 1, (s, q, v) -> removeRepeats(q)),
            new Call(
                    Kind.BULK,
                    "removeAll",
                    1,
                    (s, q, v) -> q.removeAll(v == 0 ? null : v == 1 ? List.of() : Set.of(v))),
            new Call(Kind.BULK, "retainAll", 1, (s, q, v) -> q.retainAll(v == 0 ? null : upTo(v))),
            new Call(Kind.BULK, "remove by iterator", 2, (s, q, v) -> removeAt(q.iterator(), v)),
            new Call(Kind.INTERLEAVED, "iterator", 3, (s, q, v) -> done(() -> s.iterator = q.iterator())),
            new Call(Kind.INTERLEAVED, "hasNext", 2, (s, q, v) -> s.iterator.hasNext()),
            new Call(Kind.INTERLEAVED, "next", 8, (s, q, v) -> s.iterator.next()),
            new Call(Kind.INTERLEAVED, "Iterator.remove", 3, (s, q, v) -> done(s.iterator::remove)),
            new Call(Kind.DISTURBED, "addAll(.., null)", 1, (s, q, v) -> q.addAll(Arrays.asList(v, null))),
            new Call(Kind.DISTURBED, "removeIf that throws", 1, (s, q, v) -> q.removeIf(element -> 4 / element > v)),
            new Call(Kind.DISTURBED, "forEach that adds", 1, (s, q, v) -> expand(q, v)));

    static Stream<Pair> pairs() {
        Set<Kind> all = EnumSet.allOf(Kind.class);
        Set<Kind> stack = EnumSet.range(Kind.ENDS, Kind.DISTURBED);
        Set<Kind> alone = EnumSet.range(Kind.ENDS, Kind.BULK);
        List<Pair> pairs = new ArrayList<>(List.of(
                new Pair("MichaelScottQueue", MichaelScottQueue::new, ConcurrentLinkedQueue::new, all),
                new Pair("TreiberStack", TreiberStack::new, DequeAsStack::new, stack),
                new Pair(
                        "given rings",
                        () -> new FairQueue<>(Ring.create(), Ring.create()),
                        ConcurrentLinkedQueue::new,
                        all),
                wrapping("linked", ConcurrentLinkedQueue::new, all),
                wrapping("priority", PriorityBlockingQueue::new, alone),
                wrapping("array", () -> new ArrayBlockingQueue<>(6), alone),
                new Pair("FairBlockingQueue", FairBlockingQueue::new, LinkedBlockingQueue::new, alone)));
        pairs.add(new Pair(
                "FairQueue helping()", () -> new FairQueue<>(Fairness.helping()), ConcurrentLinkedQueue::new, all));
        for (Fairness policy : List.of(Fairness.strict(), Fairness.bypass(2), Fairness.onContention())) {
            pairs.add(new Pair("FairQueue " + policy, () -> new FairQueue<>(policy), ConcurrentLinkedQueue::new, all));
            pairs.add(new Pair("FairStack " + policy, () -> new FairStack<>(policy), DequeAsStack::new, stack));
        }
        for (Adapter adapter : Adapter.values()) {
            Set<Kind> kinds = adapter.iterates() ? Set.of(Kind.ENDS, Kind.READS) : Set.of(Kind.ENDS);
            for (int asked : new int[] {1, 5}) {
                int capacity = adapter.create(asked).capacity().orElseThrow();
                pairs.add(new Pair(
                        adapter + " of " + asked,
                        () -> adapter.create(asked),
                        () -> new ArrayBlockingQueue<>(capacity),
                        kinds));
            }
        }
        return pairs.stream();
    }

    private static Pair wrapping(String name, Supplier<Queue<Integer>> bare, Set<Kind> kinds) {
        return new Pair("wrapped " + name, () -> FairQueue.wrap(bare.get()), bare, kinds);
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void behavesLikeItsModel(Pair pair) {
        List<Call> calls = REPERTOIRE.stream()
                .filter(call -> pair.kinds().contains(call.kind()))
                .flatMap(call -> Stream.generate(() -> call).limit(call.weight()))
                .toList();
        for (int seed = 0; seed < SEQUENCES; seed++) {
            Random random = new Random(seed);
            Subject ours = new Subject(pair.ours().get());
            Subject model = new Subject(pair.model().get());
            List<String> history = new ArrayList<>();
            for (int i = 0; i < CALLS; i++) {
                Call call = calls.get(random.nextInt(calls.size()));
                int value = random.nextInt(VALUES);
                history.add(call.name() + " " + value);
                assertEquals(model.outcome(call, value), ours.outcome(call, value), () -> lastOf(history));
                assertEquals(model.queue.size(), ours.queue.size(), () -> lastOf(history));
            }
            assertThat(drain(ours.queue)).as("%s", history).isEqualTo(drain(model.queue));
        }
    }

    private static String lastOf(List<String> history) {
        return "after " + history.subList(Math.max(0, history.size() - 12), history.size());
    }

    private static Object done(Runnable call) {
        call.run();
        return "done";
    }

    private static List<Integer> upTo(int end) {
        return IntStream.range(0, end).boxed().toList();
    }

    private static List<Integer> drain(Queue<Integer> queue) {
        return Stream.generate(queue::poll).takeWhile(Objects::nonNull).toList();
    }

    private static boolean removeRepeats(Queue<Integer> queue) {
        Set<Integer> seen = new HashSet<>();
        return queue.removeIf(element -> !seen.add(element));
    }

    private static Integer removeAt(Iterator<Integer> iterator, int index) {
        Integer element = null;
        for (int i = 0; i < index; i++) {
            element = iterator.next();
        }
        iterator.remove();
        return element;
    }

    /** Where a spliterator splits is its own affair, but its parts must make up the whole. */
    private static List<Integer> split(Spliterator<Integer> rest, int singly) {
        List<Integer> seen = new ArrayList<>();
        for (int i = 0; i < singly; i++) {
            rest.tryAdvance(seen::add);
        }
        Spliterator<Integer> prefix = rest.trySplit();
        if (prefix != null) {
            prefix.forEachRemaining(seen::add);
        }
        rest.forEachRemaining(seen::add);
        return seen;
    }

    /** Uses the queue as the work list of a search. */
    private static List<Integer> expand(Queue<Integer> queue, int value) {
        List<Integer> seen = new ArrayList<>();
        queue.forEach(element -> {
            seen.add(element);
            if (element == value) {
                queue.add(value + 1);
            }
        });
        return seen;
    }

    /** A deque that adds at the end it takes from. */
    @SuppressWarnings("serial")
    private static final class DequeAsStack extends ConcurrentLinkedDeque<Integer> {
        @Override
        public boolean offer(Integer element) {
            return offerFirst(element);
        }

        @Override
        public boolean add(Integer element) {
            return offerFirst(element);
        }

        @Override
        @SuppressWarnings("UndefinedEquals")
        public boolean addAll(Collection<? extends Integer> elements) {
            if (elements == this) {
                throw new IllegalArgumentException();
            }
            List.copyOf(elements).forEach(this::push);
            return !elements.isEmpty();
        }
    }
}
