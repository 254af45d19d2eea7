package io.github.fairsync.core.classic.agreement;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Wait-free renaming of m threads into 1 to 2m - 1. A thread proposes a name and takes a snapshot. If nobody else
 * proposes that name, it keeps it. Otherwise, being r-th among the participants, it proposes the r-th name that no
 * rival does. At most m - 1 names are skipped and r is at most m.
 *
 * <p>A snapshot is two equal collects; a round number beside each proposal tells a rewritten register from an untouched
 * one. Only a new proposal can spoil a snapshot, and every thread makes finitely many, so no helping is needed.
 */
final class SnapshotRenaming {
    private static final int ABSENT = 0;

    /** The round in the high half, the name in the low. */
    private final Register[] proposals;

    SnapshotRenaming(Memory memory, int threads) {
        proposals = memory.registers("proposals", threads, ABSENT);
    }

    int rename(int me, Waiting waiting) {
        int name = 1;
        for (long round = 0; ; round++) {
            proposals[me].write((round << Integer.SIZE) | name);
            List<Integer> rivals = waiting.retry(() -> trySnapshot(me));
            if (!rivals.contains(name)) {
                return name;
            }
            long lower =
                    rivals.stream().limit(me).filter(each -> each != ABSENT).count();
            name = freeName(lower + 1, rivals);
        }
    }

    private static int freeName(long rank, List<Integer> taken) {
        int name = 0;
        long free = 0;
        while (free < rank) {
            name++;
            if (!taken.contains(name)) {
                free++;
            }
        }
        return name;
    }

    /** Returns the rivals' names by slot, or null if one changed meanwhile. */
    private @Nullable List<Integer> trySnapshot(int me) {
        long[] first = collect(me);
        if (!Arrays.equals(first, collect(me))) {
            return null;
        }
        List<Integer> names = new ArrayList<>();
        for (long proposal : first) {
            names.add((int) proposal);
        }
        return names;
    }

    private long[] collect(int me) {
        long[] seen = new long[proposals.length];
        Arrays.setAll(seen, slot -> slot == me ? ABSENT : proposals[slot].read());
        return seen;
    }
}
