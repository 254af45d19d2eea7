package io.github.fairsync.core.classic.lock;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;

/**
 * The Filter lock, Figure 3.7 of Herlihy and Shavit, <cite>Mutual Exclusion</cite>, and the l-exclusion of their
 * Exercise 3.10.4. Each level holds back its last arrival, so n - l levels leave l threads. A victim also moves on when
 * fewer than l rivals are level with it or ahead, so l - 1 threads that halt inside block nobody. With l = 1 this is
 * the lock as printed.
 */
public final class Filter implements Protocol.Abortable {
    private final Register[] levelOf;
    /** The victim of level i is at index i - 1. */
    private final Register[] victim;

    private final int permits;

    public Filter(Memory memory, int threads, int permits) {
        levelOf = memory.registers("levelOf", threads, 0);
        victim = memory.registers("victim", threads - permits, 0);
        this.permits = permits;
    }

    @Override
    public long enter(int me, Waiting waiting) {
        for (int level = 1; level <= victim.length; level++) {
            pass(me, level, waiting);
        }
        return NO_NOTE;
    }

    private void pass(int me, int level, Waiting waiting) {
        levelOf[me].write(level);
        victim[level - 1].write(me);
        waiting.endDoorway();
        waiting.await(() -> !isCrowded(me, level) || victim[level - 1].read() != me);
    }

    private boolean isCrowded(int me, int level) {
        int ahead = 0;
        for (int rival = 0; rival < levelOf.length && ahead < permits; rival++) {
            if (rival != me && levelOf[rival].read() >= level) {
                ahead++;
            }
        }
        return ahead == permits;
    }

    @Override
    public void exit(int me, long note) {
        levelOf[me].write(0);
    }
}
