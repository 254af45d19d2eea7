package io.github.fairsync.stress.wakeups;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Makes the choices of one schedule after another. */
interface Strategy {
    /** Gets ready for the next schedule, or returns false if there is none. */
    boolean next();

    boolean mayPreempt();

    /** Whether to stop a thread that could go on. */
    boolean preempts();

    int choose(int options);

    /** Every schedule with at most so many preemptions, depth first. Choices at a park or an end are free. */
    final class Systematic implements Strategy {
        private final int mostPreemptions;
        private final List<Choice> path = new ArrayList<>();
        private int schedule;
        private int depth;
        private int preemptions;

        Systematic(int mostPreemptions) {
            this.mostPreemptions = mostPreemptions;
        }

        @Override
        public boolean next() {
            if (depth != path.size()) {
                throw new IllegalStateException("the scenario is not deterministic");
            }
            depth = 0;
            preemptions = 0;
            while (!path.isEmpty()) {
                Choice last = path.remove(path.size() - 1);
                if (last.taken + 1 < last.options) {
                    path.add(new Choice(last.taken + 1, last.options));
                    break;
                }
            }
            return schedule++ == 0 || !path.isEmpty();
        }

        @Override
        public boolean mayPreempt() {
            return preemptions < mostPreemptions;
        }

        @Override
        public boolean preempts() {
            int taken = choose(2);
            preemptions += taken;
            return taken == 1;
        }

        @Override
        public int choose(int options) {
            if (depth == path.size()) {
                path.add(new Choice(0, options));
            }
            Choice choice = path.get(depth++);
            if (choice.options != options) {
                throw new IllegalStateException("the scenario is not deterministic");
            }
            return choice.taken;
        }

        @Override
        public String toString() {
            return "schedule " + schedule + " of those with at most " + mostPreemptions + " preemptions";
        }

        private record Choice(int taken, int options) {}
    }

    /** Seeded random schedules with any number of preemptions. Each has its own rate of them. */
    final class Seeded implements Strategy {
        private final int schedules;
        private int seed;
        private SplittableRandom random;
        private int stepsPerPreemption;

        Seeded(int schedules) {
            this.schedules = schedules;
        }

        @Override
        public boolean next() {
            random = new SplittableRandom(++seed);
            stepsPerPreemption = 4 << random.nextInt(4);
            return seed <= schedules;
        }

        @Override
        public boolean mayPreempt() {
            return true;
        }

        @Override
        public boolean preempts() {
            return random.nextInt(stepsPerPreemption) == 0;
        }

        @Override
        public int choose(int options) {
            return random.nextInt(options);
        }

        @Override
        public String toString() {
            return "the schedule with seed " + seed;
        }
    }
}
