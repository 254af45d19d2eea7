package io.github.fairsync.stress.simulation;

import org.jspecify.annotations.Nullable;

/**
 * When accesses to one cache line end. Writes by different cores take a transfer each, one after another. So does the
 * first read after a write; further readers are served side by side. A core keeps its copy until the transfer that takes
 * it away is half done, which is when the request reaches it.
 */
final class CacheLine {
    /** The lines that a core's cache holds. */
    static final int SLOTS = 16;

    private final int slot;
    private final long transfer;
    private Version latest;

    /** When the transfers asked for so far will be done. */
    private long freeAt;

    private int spinners;

    /** Makes a line that is in the cache of {@code core}, where it displaces any other with the same slot. */
    CacheLine(int slot, Core core, long transfer) {
        this.slot = slot;
        this.transfer = transfer;
        latest = new Version(this, core);
    }

    /** Counts threads that read the line again after each write, and so take it from the writer. */
    void addSpinners(int change) {
        spinners += change;
    }

    /** Returns when a read that starts now has its data. */
    long read(Core core, long now) {
        if (now < copyIn(core).staleAt || latest.writer == core) {
            return now;
        }
        core.cache[slot] = latest;
        return latest.isShared() ? Math.max(now + transfer, freeAt) : share(now);
    }

    /** Returns when a write that starts now has the line to itself. */
    long write(Core core, long now) {
        Version copy = copyIn(core);
        long done = now;
        if (copy.writer != core || now >= Math.min(copy.sharedAt, copy.staleAt)) {
            done = nextTransfer(now);
            latest.staleAt = done - transfer / 2;
            latest = new Version(this, core);
            core.cache[slot] = latest;
        }
        if (spinners > 0 && !latest.isShared()) {
            share(done);
        }
        return done;
    }

    /** The version that a core saw last, or else the latest, which it has only if it wrote it. */
    private Version copyIn(Core core) {
        Version copy = core.cache[slot];
        return copy != null && copy.line == this ? copy : latest.writer == core ? latest : Version.NONE;
    }

    private long share(long now) {
        long done = nextTransfer(now);
        latest.sharedAt = done - transfer / 2;
        return done;
    }

    private long nextTransfer(long now) {
        freeAt = Math.max(now, freeAt) + transfer;
        return freeAt;
    }

    /** The line from one core's gaining it until the next one's. */
    static final class Version {
        private static final Version NONE = new Version(null, null);

        static {
            NONE.staleAt = 0;
        }

        private final @Nullable CacheLine line;
        private final @Nullable Core writer;
        private long sharedAt = Agenda.NEVER;
        private long staleAt = Agenda.NEVER;

        private Version(@Nullable CacheLine line, @Nullable Core writer) {
            this.line = line;
            this.writer = writer;
        }

        private boolean isShared() {
            return sharedAt != Agenda.NEVER;
        }
    }
}
