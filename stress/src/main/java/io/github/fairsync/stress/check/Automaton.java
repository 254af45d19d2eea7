package io.github.fairsync.stress.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One thread's local states, which are called points, and the steps between them. Each step is replayed only once. */
final class Automaton {
    /** The point of an idle thread. */
    static final int START = 0;

    private static final int UNKNOWN = -1;
    private static final int MOST_POINTS = 1 << 19;

    private final Replay replay;
    private final Replay.Script script;
    private final List<Replay.Stop> points = new ArrayList<>();
    private final Map<Replay.Stop, Integer> numbers = new HashMap<>();
    /** By point, then by the value seen. */
    private final List<int[]> steps = new ArrayList<>();

    Automaton(Replay replay, Replay.Script script) {
        this.replay = replay;
        this.script = script;
        Replay.Stop first = replay.run(script, new ArrayList<>());
        numberOf(new Replay.Stop(List.of(), Phase.IDLE, first.access(), null));
    }

    int size() {
        return points.size();
    }

    Phase phase(int point) {
        return points.get(point).phase();
    }

    /** Returns the next access, or null if the thread is done. */
    @Nullable
    Access access(int point) {
        return points.get(point).access();
    }

    @Nullable
    Object result(int point) {
        return points.get(point).result();
    }

    /** Returns the point that the thread reaches if its next access sees the given value. */
    int next(int point, int seen) {
        int[] known = steps.get(point);
        if (seen >= known.length) {
            int length = known.length;
            known = Arrays.copyOf(known, seen + 1);
            Arrays.fill(known, length, known.length, UNKNOWN);
            steps.set(point, known);
        }
        if (known[seen] == UNKNOWN) {
            List<Object> history = new ArrayList<>(points.get(point).history());
            history.add(seen);
            Replay.Stop stop = replay.run(script, history);
            known[seen] = stop.access() == null && stop.result() == null ? START : numberOf(stop);
        }
        return known[seen];
    }

    private int numberOf(Replay.Stop stop) {
        return numbers.computeIfAbsent(stop, added -> {
            if (points.size() == MOST_POINTS) {
                throw new StateGraph.TooLarge();
            }
            points.add(added);
            steps.add(new int[0]);
            return points.size() - 1;
        });
    }

    /**
     * Merges points that no future can tell apart, by Moore's partition refinement. A history remembers values that the
     * code has long forgotten, and this forgets them too. Every step that can occur must be known already.
     */
    void minimize() {
        List<List<?>> looks = new ArrayList<>();
        for (Replay.Stop stop : points) {
            looks.add(Arrays.asList(stop.phase(), stop.access(), stop.result()));
        }
        int[] before;
        int[] twin = firstOfEach(looks);
        do {
            before = twin;
            for (int point = 0; point < size(); point++) {
                List<Integer> look = new ArrayList<>(List.of(before[point]));
                for (int target : steps.get(point)) {
                    look.add(target == UNKNOWN ? UNKNOWN : before[target]);
                }
                looks.set(point, look);
            }
            twin = firstOfEach(looks);
        } while (!Arrays.equals(twin, before));
        for (int[] targets : steps) {
            for (int seen = 0; seen < targets.length; seen++) {
                targets[seen] = targets[seen] == UNKNOWN ? UNKNOWN : twin[targets[seen]];
            }
        }
    }

    /** Maps each index to the first one with an equal element. */
    private static int[] firstOfEach(List<List<?>> looks) {
        Map<List<?>, Integer> firsts = new HashMap<>();
        int[] result = new int[looks.size()];
        Arrays.setAll(result, index -> firsts.computeIfAbsent(looks.get(index), look -> index));
        return result;
    }
}
