package io.github.fairsync.collections.internal.lanes;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The threads that are in a rejection handler, and may drop an element to make room for their own. Only an element whose
 * room is of use to them is dropped: their key's oldest, or the next of all if the whole is full.
 *
 * <p>A displacer may <em>keep</em> that room until its insertion, since if the room went to a waiting producer, it would
 * drop one more element for each of them. A keeper may also find no room and nothing to drop. Then the room is on its way
 * through another keeper or a drain, and its handler would call itself until the stack overflowed. So it gets in all the
 * same. If the room was another keeper's, that one loses it, and now has something to drop.
 *
 * <p>{@link #begin}, {@link #current} and {@link #end} belong to the displacer's thread. The rest needs the list's lock.
 */
final class Displacers {
    private final Rotation rotation;
    private final Room room;
    private final Map<Thread, Displacer> innermost = new ConcurrentHashMap<>();

    /** The keepers that have polled and have yet to insert, latest first. */
    private final Chain<Displacer> owed = new Chain<>();

    Displacers(Rotation rotation, Room room) {
        this.rotation = rotation;
        this.room = room;
    }

    Displacer begin(Object key, boolean keeps) {
        Displacer displacer = new Displacer(key, keeps, current());
        innermost.put(displacer.thread, displacer);
        return displacer;
    }

    @Nullable
    Displacer current() {
        return innermost.get(Thread.currentThread());
    }

    void end(Displacer displacer) {
        if (displacer.outer == null) {
            innermost.remove(displacer.thread);
        } else {
            innermost.put(displacer.thread, displacer.outer);
        }
    }

    /** Removes what a displacer's poll gets. Only its first poll spares other keys, since a handler may want them all. */
    @SuppressWarnings("NullAway") // a queued node has its lane
    @Nullable
    Node take(Displacer displacer, Key key) {
        Lane own = rotation.open(key);
        boolean first = displacer.polledWith == null;
        Node victim = first || own.size > 0 ? victimFor(own) : rotation.peek();
        displacer.polledWith = key;
        if (displacer.keeps) {
            owed.addFirst(displacer);
            if (victim != null && displacer.kept == null) {
                room.occupy(own);
                displacer.kept = own;
            }
        }
        if (victim != null) {
            rotation.remove(victim.lane, victim);
            room.free(victim);
        }
        rotation.place(own);
        return victim;
    }

    private @Nullable Node victimFor(Lane lane) {
        if (lane.size > 0) {
            return lane.nodes.first;
        }
        return room.isFull() && keeperIn(lane) == null ? rotation.peek() : null;
    }

    /** A displacer that has kept room in a lane, or with null, in any. */
    private @Nullable Displacer keeperIn(@Nullable Lane lane) {
        Displacer keeper = owed.first;
        while (keeper != null && (keeper.kept == null || (lane != null && keeper.kept != lane))) {
            keeper = keeper.next;
        }
        return keeper;
    }

    /** The keeper that an insertion belongs to, if any. It throws what the key's {@code equals} does. */
    @Nullable
    Displacer owedTo(@Nullable Thread producer, Key key) {
        Displacer keeper = owed.first;
        while (keeper != null && !(keeper.thread == producer && key.equals(keeper.polledWith))) {
            keeper = keeper.next;
        }
        return keeper;
    }

    /** Gets the room for a keeper's insertion, or returns false if it has to drop an element first. */
    boolean tryOccupy(Displacer keeper, Lane lane) {
        Displacer giver = keeper;
        if (keeper.kept != null) {
            room.occupy(lane);
        } else if (!room.tryOccupy(lane)) {
            if (victimFor(lane) != null) {
                return false;
            }
            giver = keeperIn(lane);
            if (giver == null && room.isFull()) {
                giver = keeperIn(null);
            }
            room.occupy(lane);
        }
        if (giver != null) {
            freeKept(giver);
        } else {
            room.overdraw();
        }
        keeper.unlink();
        return true;
    }

    /** Frees the room that a handler has not used. */
    void settle(Displacer keeper) {
        keeper.unlink();
        freeKept(keeper);
    }

    private void freeKept(Displacer keeper) {
        if (keeper.kept != null) {
            room.free(keeper.kept);
            keeper.kept = null;
        }
    }

    /** One call of a handler. */
    static final class Displacer extends Chain.Link<Displacer> {
        final Object key;
        private final Thread thread = Thread.currentThread();
        private final boolean keeps;
        private final @Nullable Displacer outer;

        /** Its key, once it has polled. Only its own thread writes this. */
        private @Nullable Key polledWith;

        /** The lane in which room is kept for it. */
        private @Nullable Lane kept;

        private Displacer(Object key, boolean keeps, @Nullable Displacer outer) {
            this.key = key;
            this.keeps = keeps;
            this.outer = outer;
        }

        /** Whether it needs a {@link Displacers#settle}. */
        boolean mayBeOwed() {
            return keeps && polledWith != null;
        }
    }
}
