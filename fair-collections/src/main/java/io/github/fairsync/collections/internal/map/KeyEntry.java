package io.github.fairsync.collections.internal.map;

import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A key, its value, and the lock of the threads that update it. It exists while the key has a value or an updater. The
 * last to leave an entry without a value closes it, and it never opens again.
 *
 * <p>Any thread may read it. Only the thread that holds it writes the key or the value.
 */
class KeyEntry extends Node {
    private static final AtomicReferenceFieldUpdater<KeyEntry, Object> KEY =
            AtomicReferenceFieldUpdater.newUpdater(KeyEntry.class, Object.class, "key");
    private static final AtomicReferenceFieldUpdater<KeyEntry, Object> VALUE =
            AtomicReferenceFieldUpdater.newUpdater(KeyEntry.class, Object.class, "value");

    private volatile Object key;
    private volatile @Nullable Object value;

    /** Makes an entry that the current thread holds. */
    @SuppressWarnings("NullAway.Init") // the write that puts the entry in a table publishes the key
    KeyEntry(int hash, Object key) {
        super(hash, true);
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

    /** Sets the value. The atomic step that unlocks follows at once, and does the work of a fence. */
    void setValue(@Nullable Object update) {
        VALUE.lazySet(this, update);
    }
}
