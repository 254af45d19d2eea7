package io.github.fairsync.stress.check;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Waiting;
import io.github.fairsync.core.classic.order.LamportBuffer;
import io.github.fairsync.core.classic.order.TernaryLabels;
import io.github.fairsync.core.classic.threads.VolatileMemory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What Herlihy and Shavit claim for the bounded timestamps and the one-producer one-consumer queue. */
final class OrderChecks {
    private static final int CAPACITY = 2;
    private static final List<Integer> ELEMENTS = List.of(1, 2, 3, 4, 5);
    private static final int PRODUCER = 0;
    private static final int CONSUMER = 1;
    private static final int READER = 2;

    private OrderChecks() {}

    static List<Check> all(int threads) {
        List<Check> checks = new ArrayList<>();
        // A move marks no end to its doorway, so atomic doorways make the moves sequential.
        checks.add(
                new Check("BoundedTimestamps", threads, () -> judgeLabels(Search.withAtomicDoorways(labels(threads)))));
        if (threads <= 3) {
            checks.add(new Check(
                    threads == 2 ? "OneToOneQueue" : "OneToOneQueue and a reader", threads, () -> queue(threads)));
        }
        return checks;
    }

    static Model labels(int holders) {
        return Model.ofOperation(holders, memory -> {
            TernaryLabels labels = new TernaryLabels(memory, holders);
            return (me, waiting) -> {
                labels.move(me);
                return null;
            };
        });
    }

    static Finding judgeLabels(Search search) {
        StateGraph graph = search.graph();
        int holders = graph.model.contenders;
        TernaryLabels order = new TernaryLabels(VolatileMemory.INSTANCE, holders);
        IntPredicate total = state -> graph.contenders()
                        .map(holder -> rank(graph, order, state, holder))
                        .distinct()
                        .count()
                == holders;
        IntPredicate latest = state -> graph.contenders()
                .allMatch(holder -> rank(graph, order, graph.target(state, holder), holder) == holders - 1);
        IntPredicate bounded =
                state -> graph.contenders().allMatch(holder -> graph.value(state, holder) < Math.pow(3, holders - 1));
        return new Finding(search)
                .always("total order", total)
                .always("mover is latest", latest)
                .always("labels below 3^(n-1)", bounded)
                .footprint(holders);
    }

    /** Returns how many labels a holder's is later than. */
    private static int rank(StateGraph graph, TernaryLabels order, int state, int holder) {
        return (int) graph.contenders()
                .filter(other -> order.isLater(graph.value(state, holder), graph.value(state, other)))
                .count();
    }

    private static Finding queue(int threads) {
        StateGraph graph = Search.everySchedule(Model.ofOperation(threads, OrderChecks::transfer))
                .graph();
        IntPredicate inOrder =
                state -> graph.phase(state, CONSUMER) != Phase.DONE || ELEMENTS.equals(graph.result(state, CONSUMER));
        Region unfinished = new Region(graph, state -> graph.phase(state, CONSUMER) != Phase.DONE, Region.Steps.ALL);
        Region.Cycle stuck = (state, movers) -> IntStream.of(PRODUCER, CONSUMER)
                .allMatch(thread -> (movers & (1 << thread)) != 0 || graph.phase(state, thread) == Phase.DONE);
        Finding finding = new Finding(new Search(graph, "bounded: " + ELEMENTS.size() + " elements"))
                .always("first in, first out", inOrder)
                .require("all delivered", !unfinished.hasCycle(stuck), () -> unfinished.shortestLoop(stuck));
        if (threads > READER) {
            finding.always("read in order", state -> !Boolean.FALSE.equals(graph.result(state, READER)));
        }
        return finding.footprint(CAPACITY + 2);
    }

    private static Model.Operation transfer(Memory memory) {
        LamportBuffer<Integer> buffer = new LamportBuffer<>(memory, CAPACITY);
        return (me, waiting) -> switch (me) {
            case PRODUCER -> produce(buffer, waiting);
            case CONSUMER ->
                ELEMENTS.stream().map(expected -> waiting.retry(buffer::poll)).toList();
            default -> isRising(buffer.oldest(CAPACITY));
        };
    }

    private static boolean produce(LamportBuffer<Integer> buffer, Waiting waiting) {
        ELEMENTS.forEach(element -> waiting.await(() -> buffer.offer(element)));
        return true;
    }

    private static boolean isRising(List<Integer> seen) {
        return seen.stream().sorted().distinct().toList().equals(seen);
    }
}
