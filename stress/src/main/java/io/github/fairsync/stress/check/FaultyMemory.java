package io.github.fairsync.stress.check;

import io.github.fairsync.core.classic.model.Cell;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;

/**
 * A memory with the faults that Aravind allows in <cite>Yet Another Simple Solution for the Concurrent Programming Control
 * Problem</cite>. Threads of the environment make the choices, so the search tries them all.
 *
 * <p>A read of an unstable register returns the <em>noise</em>, which the environment keeps changing. A thread looks
 * before each access whether it is to fail. The i-th register of each name belongs to thread i.
 */
final class FaultyMemory implements Memory {
    /** What can go wrong. */
    enum Fault {
        /** A register is unstable while it is being written. */
        SAFE_REGISTERS,
        /** Once in a run, at any step, a thread starts again, and its registers go back to their first values. */
        IMMEDIATE_FAILURE,
        /** The same, but the registers are unstable for a while first. */
        CONTINUOUS_FAILURE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    private static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Failure() {
            super(null, null, false, false);
        }
    }

    private final Replay replay;
    private final Fault fault;
    private final Register noise;
    private final Register mustFail;
    private final Map<String, List<FaultyRegister>> byName = new LinkedHashMap<>();

    private FaultyMemory(Replay replay, Fault fault) {
        this.replay = replay;
        this.fault = fault;
        noise = replay.register("noise", 1);
        mustFail = replay.register("mustFail", 0);
    }

    /**
     * Each thread enters and exits any number of times. A register that starts at 0 is a bit, and any other is a
     * timestamp from 1 to {@code highest}. The lock must need no note.
     */
    static Model model(int threads, Function<Memory, Protocol> algorithm, Fault fault, long highest) {
        Model model = new Model(threads);
        FaultyMemory memory = new FaultyMemory(model.replay, fault);
        Protocol lock = algorithm.apply(memory);
        for (int thread = 0; thread < threads; thread++) {
            int me = thread;
            model.add(() -> {
                memory.pass(lock, me);
                return null;
            });
        }
        if (fault != Fault.IMMEDIATE_FAILURE) {
            model.add(() -> {
                LongStream.rangeClosed(1, highest).forEach(value -> memory.noise.write(value % highest + 1));
                return null;
            });
        }
        if (fault != Fault.SAFE_REGISTERS) {
            model.add(() -> {
                memory.mustFail.write(1);
                return true;
            });
        }
        return model.withValuesUpTo(highest + 1);
    }

    private void pass(Protocol lock, int me) {
        if (survives(() -> lock.enter(me, replay))) {
            replay.mark(Phase.INSIDE);
            if (survives(() -> lock.exit(me, Protocol.NO_NOTE))) {
                return;
            }
        }
        replay.mark(Phase.FAILED);
        List<FaultyRegister> own = new ArrayList<>();
        byName.values().forEach(registers -> own.add(0, registers.get(me)));
        if (fault == Fault.CONTINUOUS_FAILURE) {
            own.forEach(register -> register.real.write(Values.UNSTABLE));
        }
        own.forEach(register -> register.real.write(register.initial));
    }

    private boolean survives(Runnable code) {
        return replay.call(() -> {
            try {
                code.run();
                return true;
            } catch (Failure failure) {
                return false;
            }
        });
    }

    @Override
    public Register register(String name, long initial) {
        FaultyRegister register = new FaultyRegister(replay.register(name, initial), initial);
        byName.computeIfAbsent(name, unused -> new ArrayList<>()).add(register);
        return register;
    }

    @Override
    public <T> Cell<T> cell(String name) {
        throw onlyRegisters();
    }

    private static UnsupportedOperationException onlyRegisters() {
        return new UnsupportedOperationException("faults are defined only for reads and writes of numbers");
    }

    private final class FaultyRegister implements Register {
        private final Register real;
        private final long initial;

        FaultyRegister(Register real, long initial) {
            this.real = real;
            this.initial = initial;
        }

        @Override
        public long read() {
            perhapsFail();
            return replay.call(() -> {
                long value = real.read();
                if (value != Values.UNSTABLE) {
                    return value;
                }
                return initial == 0 ? noise.read() % 2 : noise.read();
            });
        }

        @Override
        public void write(long value) {
            perhapsFail();
            if (fault == Fault.SAFE_REGISTERS) {
                real.write(Values.UNSTABLE);
            }
            real.write(value);
        }

        private void perhapsFail() {
            if (fault != Fault.SAFE_REGISTERS && mustFail.swap(0) == 1) {
                throw new Failure();
            }
        }

        @Override
        public long swap(long value) {
            throw onlyRegisters();
        }

        @Override
        public long add(long amount) {
            throw onlyRegisters();
        }
    }
}
