package io.github.fairsync.core.classic.ring;

import io.github.fairsync.core.classic.model.Cell;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Register;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A wait-free set of slots, from registers alone, whose cost does not depend on how many slots there are. Sets are bit
 * masks. {@link #members()} includes a slot that was a member throughout the call, and omits one that was not at any
 * time in it.
 *
 * <p>Level i summarizes slots i and above. A thread that joins or leaves carries the news from its own level down to
 * level 0. At each it blanks its own summary, names itself the level's editor, gathers, and writes what it found. A
 * reader trusts only the latest editor, who began to gather after every finished change had passed that level. If that
 * summary is still blank, the reader takes the level's own slot and tries the next level.
 *
 * <p>A blank summary at level i means that a thread in slot i or above is at work. So a call never goes beyond the
 * highest slot in use, and the lowest free slot is the one a thread is given. With k slots in use, a read takes O(k)
 * steps and a change O(k * k).
 */
final class ActiveSet {
    private static final long NOBODY = -1;

    private final Memory memory;
    private final Register[] member;
    private final Register[] editor;
    /** By editor, then by level. */
    private final List<List<Cell<BigInteger>>> summaries = new ArrayList<>();

    ActiveSet(Memory memory, int threads) {
        this.memory = memory;
        member = memory.registers("member", threads, 0);
        editor = memory.registers("editor", threads, NOBODY);
        for (int slot = 0; slot < threads; slot++) {
            summaries.add(Stream.generate(() -> memory.<BigInteger>cell("summary"))
                    .limit(slot + 1L)
                    .toList());
        }
    }

    void join(int me) {
        announce(me, 1);
    }

    void leave(int me) {
        announce(me, 0);
    }

    BigInteger members() {
        return memory.call(() -> gather(0));
    }

    private void announce(int me, long isMember) {
        member[me].write(isMember);
        for (int level = me; level >= 0; level--) {
            summarize(me, level);
        }
    }

    private void summarize(int me, int level) {
        memory.call(() -> {
            Cell<BigInteger> summary = summaries.get(me).get(level);
            summary.write(null);
            editor[level].write(me);
            summary.write(gather(level));
            return true;
        });
    }

    private BigInteger gather(int from) {
        BigInteger found = BigInteger.ZERO;
        for (int level = from; level < member.length; level++) {
            long latest = editor[level].read();
            if (latest == NOBODY) {
                break;
            }
            BigInteger summary = summaries.get((int) latest).get(level).read();
            if (summary != null) {
                return found.or(summary);
            }
            if (member[level].read() == 1) {
                found = found.setBit(level);
            }
        }
        return found;
    }
}
