package io.github.fairsync.collections.internal.map;

import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A key, its value, and the line of the threads that update it. It exists while the key has a value or a line. The last
 * to leave an entry without a value closes it, and it never opens again.
 *
 * <p>Any thread may read it. Only the thread that holds it writes the key or the value.
 */
final class KeyEntry extends Node {
    private static final AtomicReferenceFieldUpdater<KeyEntry, Object> KEY =
            AtomicReferenceFieldUpdater.newUpdater(KeyEntry.class, Object.class, "key");
    private static final AtomicReferenceFieldUpdater<KeyEntry, Object> VALUE =
            AtomicReferenceFieldUpdater.newUpdater(KeyEntry.class, Object.class, "value");

    /** Its place in a {@link SkipList}, if it is in one. Guarded by the stripe. */
    SkipList.@Nullable Link link;

    private volatile Object key;
    private volatile @Nullable Object value;

    @SuppressWarnings("NullAway.Init") // the write that puts the entry in a table publishes the key
    KeyEntry(int hash, Object key) {
        super(hash);
        KEY.lazySet(this, key);
    }

    Object key() {
        return key;
    }

    /** Returns the value, or null if the key is absent. */
    @Nullable
    Object value() {
        return value;
    }

    /** Swaps the key for an equal one, since the map must hold the object that its value came with. */
    void setKey(Object equalKey) {
        KEY.lazySet(this, equalKey);
    }

    /** Sets the value. The atomic step that ends the turn follows at once, and does the work of a fence. */
    void setValue(@Nullable Object update) {
        VALUE.lazySet(this, update);
    }

    /** Replaces the value and returns the old one, if there is one and nobody is in line. Any thread may try. */
    @Nullable
    Object tryReplace(Object update) {
        if (!tryHoldBriefly()) {
            return null;
        }
        Object replaced = value;
        if (replaced != null) {
            setValue(update);
        }
        leaveBriefly();
        return replaced;
    }
}
