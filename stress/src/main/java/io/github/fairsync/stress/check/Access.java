package io.github.fairsync.stress.check;

/** One atomic step on a shared variable. The operand is numbered by {@link Values}. */
record Access(int variable, Kind kind, int operand) {
    enum Kind {
        READ,
        WRITE,
        SWAP,
        ADD
    }

    boolean reads() {
        return kind != Kind.WRITE;
    }

    /** Returns what the thread learns from this step. */
    int seen(int before) {
        return reads() ? before : Values.NOTHING;
    }

    /** Returns what the variable holds after this step. */
    int after(int before, Values values) {
        return switch (kind) {
            case READ -> before;
            case WRITE, SWAP -> operand;
            case ADD -> values.idOf(values.number(before) + values.number(operand));
        };
    }
}
