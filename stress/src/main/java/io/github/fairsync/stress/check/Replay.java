package io.github.fairsync.stress.check;

import io.github.fairsync.core.classic.model.Cell;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The memory that the algorithms see under the checker. It holds no values. It answers each access from a thread's
 * history, and stops the code at the first access that the history does not cover.
 *
 * <p>A history stands for a thread's local state. It lists what each access returned since the operation began. A failed
 * round of a wait is erased from it, and a finished wait or subroutine is replaced by its result, so spinning adds no
 * states.
 */
final class Replay implements Memory, Waiting {
    /** A thread's code for one operation. */
    interface Script {
        /** Returns the result of a one-shot operation, or null if the thread may go on to another. */
        @Nullable
        Object run();
    }

    /** Where a replay stopped: before an access, or without one at the end of the script. */
    record Stop(
            List<Object> history,
            Phase phase,
            @Nullable Access access,
            @Nullable Object result) {}

    /** A finished wait or subroutine. The depth tells it from one nested in it. */
    private record Finished(int depth, Object result) {}

    private static final class Suspended extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final transient Access access;

        Suspended(Access access) {
            super(null, null, false, false);
            this.access = access;
        }
    }

    final Values values = new Values();

    private final List<String> names = new ArrayList<>();
    private final List<Integer> initialValues = new ArrayList<>();
    private final Set<Access.Kind> kindsUsed = EnumSet.noneOf(Access.Kind.class);

    private List<Object> history = new ArrayList<>();
    private int cursor;
    private int depth;
    private Phase phase = Phase.IDLE;

    /** Runs a script on a history, which it takes over. */
    Stop run(Script script, List<Object> recorded) {
        history = recorded;
        cursor = 0;
        depth = 0;
        phase = Phase.DOORWAY;
        try {
            return new Stop(List.of(), Phase.DONE, null, script.run());
        } catch (Suspended suspended) {
            kindsUsed.add(suspended.access.kind());
            return new Stop(history, phase, suspended.access, null);
        }
    }

    /** By variable, in the order of their creation. */
    List<Integer> initialValues() {
        return initialValues;
    }

    Set<Access.Kind> kindsUsed() {
        return kindsUsed;
    }

    /** Returns a variable's name, with an index if others share it. */
    String nameOf(int variable) {
        String name = names.get(variable);
        return Collections.frequency(names, name) == 1
                ? name
                : name + "[" + Collections.frequency(names.subList(0, variable), name) + "]";
    }

    /** Tells where the running thread has got to. */
    void mark(Phase reached) {
        phase = reached;
    }

    @Override
    public void endDoorway() {
        if (phase == Phase.DOORWAY) {
            phase = Phase.WAITING;
        }
    }

    @Override
    public <T> T call(Supplier<T> subroutine) {
        return retry(subroutine::get);
    }

    @Override
    @SuppressWarnings("unchecked") // the same code recorded the result
    public <T> T retry(Round<T> round) {
        int start = cursor;
        if (start < history.size() && history.get(start) instanceof Finished finished && finished.depth() == depth) {
            cursor++;
            return (T) finished.result();
        }
        while (true) {
            T result = nested(round);
            if (result == null && cursor == start) {
                throw new IllegalStateException("a wait that reads nothing can never end");
            }
            history.subList(start, history.size()).clear();
            cursor = start;
            if (result != null) {
                history.add(new Finished(depth, result));
                cursor++;
                return result;
            }
        }
    }

    private <T> @Nullable T nested(Round<T> round) {
        depth++;
        try {
            return round.run();
        } finally {
            depth--;
        }
    }

    /** Returns the number of the value that the access saw. */
    private int access(int variable, Access.Kind kind, @Nullable Object operand) {
        if (cursor == history.size()) {
            throw new Suspended(new Access(variable, kind, values.idOf(operand)));
        }
        if (phase == Phase.INSIDE) {
            phase = Phase.EXITING;
        }
        return (Integer) history.get(cursor++);
    }

    private int declare(String name, @Nullable Object initial) {
        names.add(name);
        initialValues.add(values.idOf(initial));
        return initialValues.size() - 1;
    }

    @Override
    public Register register(String name, long initial) {
        int variable = declare(name, initial);
        return new Register() {
            @Override
            public long read() {
                return values.number(access(variable, Access.Kind.READ, null));
            }

            @Override
            public void write(long value) {
                access(variable, Access.Kind.WRITE, value);
            }

            @Override
            public long swap(long value) {
                return values.number(access(variable, Access.Kind.SWAP, value));
            }

            @Override
            public long add(long amount) {
                return values.number(access(variable, Access.Kind.ADD, amount));
            }
        };
    }

    @Override
    public <T> Cell<T> cell(String name) {
        int variable = declare(name, null);
        return new Cell<>() {
            @Override
            @SuppressWarnings("unchecked") // only write() puts values here
            public @Nullable T read() {
                return (T) values.get(access(variable, Access.Kind.READ, null));
            }

            @Override
            public void write(@Nullable T value) {
                access(variable, Access.Kind.WRITE, value);
            }
        };
    }
}
