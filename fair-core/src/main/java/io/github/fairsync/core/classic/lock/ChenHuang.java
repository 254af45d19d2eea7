package io.github.fairsync.core.classic.lock;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;

/**
 * Figure 1 of Chen and Huang, <cite>A Fair and Space-efficient Mutual Exclusion</cite>: two words for any number of
 * threads. Arrivals swap themselves into {@code last} (the paper's L), so each knows the one before, and the first
 * leads the list. On exit the leader closes the list and passes the lock to its tail. It then travels back towards the
 * leader, whom {@code permission} (P) names as head, and the member next to the head frees it for the next leader.
 */
public final class ChenHuang implements Protocol {
    private static final long NIL = 0;

    private final Register last;
    /** The pair (current, head). */
    private final Register permission;

    public ChenHuang(Memory memory) {
        last = memory.register("last", NIL);
        permission = memory.register("permission", pair(NIL, NIL));
    }

    /** Returns the pair (next, head). */
    @Override
    public long enter(int me, Waiting waiting) {
        long id = me + 1L;
        long next = last.swap(id);
        waiting.endDoorway();
        long awaited = next == NIL ? NIL : id;
        long head = waiting.retry(() -> {
            long seen = permission.read();
            return first(seen) == awaited ? second(seen) : null;
        });
        if (next == NIL) {
            permission.write(pair(id, head));
        }
        return pair(next, head);
    }

    @Override
    public void exit(int me, long note) {
        long id = me + 1L;
        long next = first(note);
        long head = second(note);
        if (next == NIL) {
            long tail = last.swap(NIL);
            permission.write(tail == id ? pair(NIL, head) : pair(tail, id));
        } else {
            permission.write(pair(next == head ? NIL : next, head));
        }
    }

    private static long pair(long first, long second) {
        return (first << Integer.SIZE) | second;
    }

    private static long first(long pair) {
        return pair >>> Integer.SIZE;
    }

    private static long second(long pair) {
        return Integer.toUnsignedLong((int) pair);
    }
}
