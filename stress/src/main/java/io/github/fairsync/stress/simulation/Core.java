package io.github.fairsync.stress.simulation;

import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** One core of a {@link Machine}. */
final class Core {
    final int number;
    final CacheLine.@Nullable Version[] cache = new CacheLine.Version[CacheLine.SLOTS];

    /** Threads that wait for this core, even if another is idle. */
    final Queue<Strand> strays = new ArrayDeque<>();

    @Nullable
    Strand running;

    /** When the running thread's switch, wake-up or interrupt is over, and when its present step is. */
    long startsAt;

    long due;
    long idleSince;

    Core(int number) {
        this.number = number;
    }
}
