package io.github.fairsync.core.classic.agreement;

import io.github.fairsync.core.classic.model.Cell;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;
import org.jspecify.annotations.Nullable;

/**
 * Figure 1 of Taubenfeld, <cite>Waiting in Concurrent Algorithms</cite>. The last thread to write {@code turn} tries to
 * claim every level (the paper's V). One that loses the turn erases its claims and waits for the decision. Each level
 * halves the threads that can pass it unnoticed, so ceil(log2 n) levels leave one leader.
 */
public final class LevelConsensus<T> {
    private static final long FREE = 0;

    private enum Sight {
        DECIDED,
        LOST_TURN,
        LEVEL_FREE
    }

    private final Register turn;
    private final Register[] claims;
    private final Cell<T> decision;

    public LevelConsensus(Memory memory, int threads) {
        turn = memory.register("turn", FREE);
        claims = memory.registers("claims", Integer.SIZE - Integer.numberOfLeadingZeros(threads - 1), FREE);
        decision = memory.cell("decision");
    }

    /** Returns the decision, or null if there is none yet. */
    public @Nullable T decision() {
        return decision.read();
    }

    public T decide(int me, T input, Waiting waiting) {
        long id = me + 1L;
        turn.write(id);
        waiting.endDoorway();
        for (int level = 0; level < claims.length; level++) {
            Sight sight = watch(claims[level], id, waiting);
            if (sight != Sight.LEVEL_FREE) {
                return concede(id, sight == Sight.DECIDED ? 0 : level, waiting);
            }
            claims[level].write(id);
            if (turn.read() != id) {
                return concede(id, level + 1, waiting);
            }
        }
        decision.write(input);
        return input;
    }

    /** Lines 3 to 8. */
    private Sight watch(Register claim, long id, Waiting waiting) {
        return waiting.retry(() -> {
            if (decision.read() != null) {
                return Sight.DECIDED;
            }
            if (turn.read() != id) {
                return Sight.LOST_TURN;
            }
            return claim.read() == FREE ? Sight.LEVEL_FREE : null;
        });
    }

    /** Lines 6 and 7, and 11 and 12. */
    private T concede(long id, int levelsToErase, Waiting waiting) {
        for (int level = 0; level < levelsToErase; level++) {
            if (claims[level].read() == id) {
                claims[level].write(FREE);
            }
        }
        return waiting.retry(decision::read);
    }
}
