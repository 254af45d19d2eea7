package io.github.fairsync.core.classic;

import io.github.fairsync.core.classic.agreement.Bouncer;
import io.github.fairsync.core.classic.threads.Slots;
import io.github.fairsync.core.classic.threads.VolatileMemory;

/**
 * A one-shot object of two registers that never sends all its visitors the same way: the Bouncer of Herlihy and Shavit,
 * <cite>Mutual Exclusion</cite>.
 *
 * <pre>{@code
 * Splitter splitter = new Splitter(4);
 * boolean won = splitter.visit() == Splitter.Direction.STOP;
 * }</pre>
 *
 * <p>Each call is a visitor. Of <i>m</i> visitors at most one stops, at most <i>m</i> - 1 go right and at most <i>m</i> - 1 go down, so a lone
 * visitor stops. It is wait-free. Unlike an {@link Election} it may have no winner.
 */
public final class Splitter {
    /** Where a visitor is sent. */
    public enum Direction {
        /** The visitor is the only one to stop here. */
        STOP,
        /** Another visitor had already been through. */
        RIGHT,
        /** Another visitor came in meanwhile. */
        DOWN
    }

    private final Slots slots;
    private final Bouncer algorithm = new Bouncer(VolatileMemory.INSTANCE);

    /**
     * Creates a splitter that nobody has visited.
     *
     * @param threads the most calls that may be in progress at once
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public Splitter(int threads) {
        slots = Slots.lowestFree("splitter", threads);
    }

    /**
     * Visits the splitter.
     *
     * @return where this call is sent
     * @throws IllegalStateException if the stated number of calls are already in progress
     */
    public Direction visit() {
        int slot = slots.take();
        Bouncer.Way way = algorithm.visit(slot);
        slots.release(slot); // every later visitor goes right, whatever its slot
        return switch (way) {
            case STOP -> Direction.STOP;
            case RIGHT -> Direction.RIGHT;
            case DOWN -> Direction.DOWN;
        };
    }
}
