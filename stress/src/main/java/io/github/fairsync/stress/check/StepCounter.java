package io.github.fairsync.stress.check;

import io.github.fairsync.core.classic.model.Cell;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;
import io.github.fairsync.core.classic.threads.VolatileMemory;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Real memory that counts the accesses of one thread. */
final class StepCounter implements Memory {
    private static final Waiting NEVER_WAITS = new Waiting() {
        @Override
        public <T> T retry(Round<T> round) {
            T result = round.run();
            if (result == null) {
                throw new IllegalStateException("the entry had to wait");
            }
            return result;
        }
    };

    private int steps;

    private StepCounter() {}

    /**
     * Counts the accesses of an entry that makes {@code active} threads inside a ring, in the lowest slots. Every slot has
     * been used before, so a ring that only adapts to its busiest moment gains nothing.
     */
    static int entrySteps(BiFunction<Memory, Integer, Protocol> algorithm, int slots, int active) {
        StepCounter counter = new StepCounter();
        Protocol ring = algorithm.apply(counter, slots);
        for (int slot = 0; slot < slots; slot++) {
            ring.exit(slot, ring.enter(slot, NEVER_WAITS));
        }
        for (int slot = 0; slot < active; slot++) {
            counter.steps = 0;
            ring.enter(slot, NEVER_WAITS);
        }
        return counter.steps;
    }

    @Override
    public Register register(String name, long initial) {
        Register real = VolatileMemory.INSTANCE.register(name, initial);
        return new Register() {
            @Override
            public long read() {
                steps++;
                return real.read();
            }

            @Override
            public void write(long value) {
                steps++;
                real.write(value);
            }

            @Override
            public long swap(long value) {
                steps++;
                return real.swap(value);
            }

            @Override
            public long add(long amount) {
                steps++;
                return real.add(amount);
            }
        };
    }

    @Override
    public <T> Cell<T> cell(String name) {
        Cell<T> real = VolatileMemory.INSTANCE.cell(name);
        return new Cell<>() {
            @Override
            public @Nullable T read() {
                steps++;
                return real.read();
            }

            @Override
            public void write(@Nullable T value) {
                steps++;
                real.write(value);
            }
        };
    }
}
