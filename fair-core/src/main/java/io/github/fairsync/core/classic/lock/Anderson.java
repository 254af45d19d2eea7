package io.github.fairsync.core.classic.lock;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;
import java.util.Arrays;

/**
 * The array lock of Anderson, <cite>The Performance of Spin Lock Alternatives for Shared-Memory Multiprocessors</cite>. An
 * arrival draws the next of n places in a circle, and waits until that place is open. An exit shuts its own place and
 * opens the next. At most n threads take part at once, so no two have the same place.
 *
 * <p>Whoever draws the last place takes n off the counter. That changes nobody's place, and keeps the counter small.
 */
public final class Anderson implements Protocol {
    private final Register tail;
    private final Register[] open;

    public Anderson(Memory memory, int threads) {
        tail = memory.register("tail", 0);
        open = new Register[threads];
        Arrays.setAll(open, place -> memory.register("open", place == 0 ? 1 : 0));
    }

    /** Returns the caller's place. */
    @Override
    public long enter(int me, Waiting waiting) {
        int place = Math.floorMod(tail.add(1), open.length);
        waiting.endDoorway();
        if (place == open.length - 1) {
            tail.add(-open.length);
        }
        waiting.await(() -> open[place].read() == 1);
        return place;
    }

    @Override
    public void exit(int me, long place) {
        open[(int) place].write(0);
        open[(int) (place + 1) % open.length].write(1);
    }
}
