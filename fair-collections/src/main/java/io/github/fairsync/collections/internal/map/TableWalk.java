package io.github.fairsync.collections.internal.map;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * One thread's walk over a table's entries. It keeps to the array that a stripe had when it came to it, in which no node
 * moves, so it meets an entry that stays exactly once.
 */
final class TableWalk implements Iterator<KeyEntry> {
    private final Stripe[] stripes;
    private int nextStripe;
    private Slots slots;
    private int nextSlot;
    private Iterator<KeyEntry> colliding = Collections.emptyIterator();
    private @Nullable KeyEntry upcoming;

    /** Walks one array, and then those of some stripes. */
    TableWalk(Slots slots, Stripe... stripes) {
        this.slots = slots;
        this.stripes = stripes;
    }

    @Override
    public boolean hasNext() {
        while (upcoming == null) {
            if (colliding.hasNext()) {
                upcoming = colliding.next();
            } else if (nextSlot < slots.length()) {
                Node node = slots.at(nextSlot);
                if (node instanceof Collisions collisions) {
                    colliding = collisions.entries().iterator();
                } else {
                    upcoming = (KeyEntry) node;
                }
                nextSlot++;
            } else if (nextStripe < stripes.length) {
                slots = stripes[nextStripe++].slots();
                nextSlot = 0;
            } else {
                return false;
            }
        }
        return true;
    }

    @Override
    public KeyEntry next() {
        KeyEntry entry = hasNext() ? upcoming : null;
        if (entry == null) {
            throw new NoSuchElementException();
        }
        upcoming = null;
        return entry;
    }
}
