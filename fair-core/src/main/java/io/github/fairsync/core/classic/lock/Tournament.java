package io.github.fairsync.core.classic.lock;

import io.github.fairsync.core.classic.model.GaveUp;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Waiting;
import java.util.Arrays;

/**
 * A binary tree of n - 1 {@link Peterson} locks, Exercise 3.10.3 of Herlihy and Shavit, <cite>Mutual Exclusion</cite>.
 * Positions are numbered as in a heap: the root is 1, and slot i starts at n + i, so n need not be a power of two. A
 * thread locks from its leaf up and unlocks from the root down; the other way, its sibling could take its side of a
 * lock that it still holds.
 */
public final class Tournament implements Protocol.Abortable {
    private static final int ROOT = 1;

    private final Peterson[] matches;
    private final int threads;

    public Tournament(Memory memory, int threads) {
        matches = new Peterson[threads - 1];
        Arrays.setAll(matches, index -> new Peterson(memory));
        this.threads = threads;
    }

    @Override
    public long enter(int me, Waiting waiting) {
        climb(threads + me, waiting);
        return NO_NOTE;
    }

    private void climb(int position, Waiting waiting) {
        if (position == ROOT) {
            return;
        }
        try {
            matchAbove(position).enter(position % 2, waiting);
            climb(position / 2, waiting);
        } catch (GaveUp signal) {
            matchAbove(position).withdraw(position % 2);
            throw signal;
        }
    }

    @Override
    public void exit(int me, long note) {
        descendTo(threads + me);
    }

    private void descendTo(int position) {
        if (position != ROOT) {
            descendTo(position / 2);
            matchAbove(position).exit(position % 2, NO_NOTE);
        }
    }

    @Override
    public void withdraw(int me) {
        // Only the climb knew how far it had come, so it has undone itself.
    }

    private Peterson matchAbove(int position) {
        return matches[position / 2 - ROOT];
    }
}
