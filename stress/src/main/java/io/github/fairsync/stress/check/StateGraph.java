package io.github.fairsync.stress.check;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The states that a search has reached, numbered from the initial one, and each thread's step from each. */
final class StateGraph {
    /** The target of a step that does not exist or was not explored. */
    static final int NONE = -1;

    private static final int FIRST_CAPACITY = 1 << 10;
    private static final int MOST_STATES = 1 << 23;

    /** Ends a search that has more states than it can keep. */
    static final class TooLarge extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    final Model model;

    private final int threads;
    private final int width;
    private int size;
    private int[] rows;
    private int[] targets;
    /** An open-addressed table of state numbers, at most half full. */
    private int[] table;

    StateGraph(Model model) {
        this.model = model;
        threads = model.threads();
        width = threads + model.variables();
        rows = new int[FIRST_CAPACITY * width];
        targets = new int[FIRST_CAPACITY * threads];
        table = emptyTable(2 * FIRST_CAPACITY);
        add(model.initialState());
    }

    int size() {
        return size;
    }

    int target(int state, int thread) {
        return targets[state * threads + thread];
    }

    Phase phase(int state, int thread) {
        return model.automaton(thread).phase(rows[state * width + thread]);
    }

    /** Returns what a thread's one-shot operation returned, or null if it has not. */
    @Nullable
    Object result(int state, int thread) {
        return model.automaton(thread).result(rows[state * width + thread]);
    }

    /** Variables are numbered in the order in which the algorithm created them. */
    long value(int state, int variable) {
        return model.replay.values.number(rows[state * width + threads + variable]);
    }

    /** Whether a thread's step ends its wait. */
    boolean serves(int state, int thread) {
        int target = target(state, thread);
        return target != NONE && phase(target, thread).isServed();
    }

    IntStream states() {
        return IntStream.range(0, size);
    }

    IntStream contenders() {
        return IntStream.range(0, model.contenders);
    }

    boolean always(IntPredicate invariant) {
        return states().allMatch(invariant);
    }

    /** Returns how many threads are inside. */
    int inside(int state) {
        int inside = 0;
        for (int thread = 0; thread < model.contenders; thread++) {
            inside += phase(state, thread) == Phase.INSIDE ? 1 : 0;
        }
        return inside;
    }

    int[] row(int state) {
        return Arrays.copyOfRange(rows, state * width, (state + 1) * width);
    }

    /** Records a step, and returns the number of the state that it reaches. */
    int addStep(int state, int thread, int[] reached) {
        int target = add(reached);
        targets[state * threads + thread] = target;
        return target;
    }

    private int add(int[] row) {
        if (2 * size == table.length) {
            grow();
        }
        int bucket = bucketOf(row);
        if (table[bucket] == NONE) {
            System.arraycopy(row, 0, rows, size * width, width);
            Arrays.fill(targets, size * threads, (size + 1) * threads, NONE);
            table[bucket] = size++;
        }
        return table[bucket];
    }

    /** Returns the bucket that holds a row, or else the empty one where it belongs. */
    private int bucketOf(int[] row) {
        long hash = 0;
        for (int each : row) {
            hash = (hash + each) * 0x9E3779B97F4A7C15L;
        }
        int mask = table.length - 1;
        int bucket = (int) (hash >>> Integer.SIZE) & mask;
        while (table[bucket] != NONE
                && !Arrays.equals(row, 0, width, rows, table[bucket] * width, (table[bucket] + 1) * width)) {
            bucket = (bucket + 1) & mask;
        }
        return bucket;
    }

    private void grow() {
        if (size >= MOST_STATES) {
            throw new TooLarge();
        }
        rows = Arrays.copyOf(rows, 2 * rows.length);
        targets = Arrays.copyOf(targets, 2 * targets.length);
        table = emptyTable(2 * table.length);
        for (int state = 0; state < size; state++) {
            table[bucketOf(row(state))] = state;
        }
    }

    private static int[] emptyTable(int length) {
        int[] table = new int[length];
        Arrays.fill(table, NONE);
        return table;
    }
}
