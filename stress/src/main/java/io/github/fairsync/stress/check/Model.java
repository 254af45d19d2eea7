package io.github.fairsync.stress.check;

import io.github.fairsync.core.classic.model.GaveUp;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Threads that run one instance of an algorithm. A state is a row of ints: each thread's point, then each variable's
 * value.
 */
final class Model {
    /** An operation of an algorithm. */
    interface Operation {
        /** Returns the result of a one-shot operation, or null if the thread may repeat it. */
        @Nullable
        Object run(int me, Waiting waiting);
    }

    private static final long GAVE_UP = Long.MIN_VALUE;

    final Replay replay = new Replay();
    /** The threads that run the algorithm. They come first. */
    final int contenders;

    private final List<Automaton> automata = new ArrayList<>();
    private long limit = Long.MAX_VALUE;

    Model(int contenders) {
        this.contenders = contenders;
    }

    static Model ofOperation(int threads, Function<Memory, Operation> algorithm) {
        Model model = new Model(threads);
        Operation operation = algorithm.apply(model.replay);
        for (int thread = 0; thread < threads; thread++) {
            int me = thread;
            model.add(() -> operation.run(me, model.replay));
        }
        return model;
    }

    /** Each thread enters and exits any number of times. */
    static Model ofProtocol(int threads, Function<Memory, Protocol> algorithm) {
        Model model = new Model(threads);
        Protocol protocol = algorithm.apply(model.replay);
        model.addPassages(protocol, model.replay);
        return model;
    }

    /** The same, but any failed round of a wait may be its last. One more thread plays the clock that decides. */
    static Model ofGivingUp(int threads, Function<Memory, Protocol> algorithm) {
        Model model = new Model(threads);
        Protocol protocol = algorithm.apply(model.replay);
        Register timeIsUp = model.replay.register("timeIsUp", 0);
        model.addPassages(protocol, new Impatience(model.replay, timeIsUp));
        model.add(() -> {
            timeIsUp.write(1);
            timeIsUp.write(0);
            return null;
        });
        return model;
    }

    private record Impatience(Waiting waiting, Register timeIsUp) implements Waiting {
        @Override
        public <T> T retry(Round<T> round) {
            return waiting.retry(() -> {
                T result = round.run();
                if (result == null && timeIsUp.read() == 1) {
                    throw new GaveUp();
                }
                return result;
            });
        }

        @Override
        public void endDoorway() {
            waiting.endDoorway();
        }
    }

    private void addPassages(Protocol protocol, Waiting waiting) {
        for (int thread = 0; thread < contenders; thread++) {
            int me = thread;
            add(() -> {
                long note = replay.call(() -> enterOrWithdraw(protocol, me, waiting));
                if (note != GAVE_UP) {
                    replay.mark(Phase.INSIDE);
                    protocol.exit(me, note);
                }
                return null;
            });
        }
    }

    private static long enterOrWithdraw(Protocol protocol, int me, Waiting waiting) {
        try {
            return protocol.enter(me, waiting);
        } catch (GaveUp signal) {
            ((Protocol.Abortable) protocol).withdraw(me);
            return GAVE_UP;
        }
    }

    /** Adds a thread. Those after the contenders play the environment, and need never take a step. */
    void add(Replay.Script script) {
        automata.add(new Automaton(replay, script));
    }

    /** Forbids steps that store a number of greater magnitude. A search that meets one says that it is bounded. */
    Model withValuesUpTo(long magnitude) {
        limit = magnitude;
        return this;
    }

    long limit() {
        return limit;
    }

    /**
     * Shrinks the automata without changing their behaviour. It first tries every read with every value that any thread
     * could write there, so those must be finite in number, if need be through {@link #withValuesUpTo}.
     */
    Model minimized() {
        List<BitSet> domains = new ArrayList<>();
        for (int initial : replay.initialValues()) {
            BitSet domain = new BitSet();
            domain.set(initial);
            domains.add(domain);
        }
        int before;
        do {
            before = domains.stream().mapToInt(BitSet::cardinality).sum();
            automata.forEach(automaton -> tryEveryStep(automaton, domains));
        } while (domains.stream().mapToInt(BitSet::cardinality).sum() != before);
        automata.forEach(Automaton::minimize);
        return this;
    }

    private void tryEveryStep(Automaton automaton, List<BitSet> domains) {
        for (int point = 0; point < automaton.size(); point++) {
            Access access = automaton.access(point);
            if (access == null) {
                continue;
            }
            BitSet domain = domains.get(access.variable());
            for (int value = domain.nextSetBit(0); value >= 0; value = domain.nextSetBit(value + 1)) {
                int after = access.after(value, replay.values);
                if (isAllowed(after)) {
                    domain.set(after);
                    automaton.next(point, access.seen(value));
                }
            }
        }
    }

    private boolean isAllowed(int value) {
        return !(replay.values.get(value) instanceof Long number)
                || number == Values.UNSTABLE
                || Math.abs(number) <= limit;
    }

    int threads() {
        return automata.size();
    }

    int variables() {
        return replay.initialValues().size();
    }

    Automaton automaton(int thread) {
        return automata.get(thread);
    }

    int[] initialState() {
        int[] state = new int[threads() + variables()];
        for (int variable = 0; variable < variables(); variable++) {
            state[threads() + variable] = replay.initialValues().get(variable);
        }
        return state;
    }

    /** Lets a thread take one step, in place. Returns false if it is done or the step would pass the limit. */
    boolean step(int[] state, int thread) {
        Automaton automaton = automata.get(thread);
        Access access = automaton.access(state[thread]);
        if (access == null) {
            return false;
        }
        int column = threads() + access.variable();
        int before = state[column];
        int after = access.after(before, replay.values);
        if (!isAllowed(after)) {
            return false;
        }
        state[column] = after;
        state[thread] = automaton.next(state[thread], access.seen(before));
        return true;
    }
}
