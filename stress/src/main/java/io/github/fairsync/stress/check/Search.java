package io.github.fairsync.stress.check;

import java.util.SplittableRandom;

/** A model's state graph, and how much of the model it covers. */
record Search(StateGraph graph, String coverage) {
    static final String EXHAUSTIVE = "exhaustive";

    private static final long SEED = 1;
    private static final int STEPS_PER_SCHEDULE = 400;
    /** A thread runs for up to 2 to the power of this many steps at a time. */
    private static final int LONGEST_BURST_BITS = 6;

    /** Explores every interleaving, breadth first. */
    static Search everySchedule(Model model) {
        return explore(model, false);
    }

    /** Explores every interleaving in which no thread is interrupted inside its doorway. */
    static Search withAtomicDoorways(Model model) {
        return explore(model, true);
    }

    private static Search explore(Model model, boolean atomicDoorways) {
        StateGraph graph = new StateGraph(model);
        boolean cut = false;
        for (int state = 0; state < graph.size(); state++) {
            for (int thread = 0; thread < model.threads(); thread++) {
                int[] row = graph.row(state);
                boolean stepped;
                do {
                    stepped = model.step(row, thread);
                } while (stepped && atomicDoorways && model.automaton(thread).phase(row[thread]) == Phase.DOORWAY);
                if (stepped) {
                    graph.addStep(state, thread, row);
                } else {
                    cut |= graph.phase(state, thread) != Phase.DONE;
                }
            }
        }
        return new Search(graph, cut ? "bounded: values to " + model.limit() : EXHAUSTIVE);
    }

    /**
     * Follows seeded random schedules, in bursts both short and long. Whatever this graph shows can really happen, but
     * what it lacks may only have been missed.
     */
    static Search randomSchedules(Model model, int schedules) {
        StateGraph graph = new StateGraph(model);
        SplittableRandom random = new SplittableRandom(SEED);
        for (int schedule = 0; schedule < schedules; schedule++) {
            int state = 0;
            int[] row = graph.row(state);
            int thread = 0;
            int burst = 0;
            int burstBits = 1 + random.nextInt(LONGEST_BURST_BITS);
            for (int step = 0; step < STEPS_PER_SCHEDULE; step++) {
                if (burst == 0) {
                    thread = random.nextInt(model.threads());
                    burst = 1 + random.nextInt(1 << random.nextInt(burstBits + 1));
                }
                if (model.step(row, thread)) {
                    state = graph.addStep(state, thread, row);
                    burst--;
                } else {
                    burst = 0;
                }
            }
        }
        return new Search(graph, "bounded: " + schedules + " schedules");
    }
}
