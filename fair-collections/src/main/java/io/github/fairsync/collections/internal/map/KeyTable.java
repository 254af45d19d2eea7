package io.github.fairsync.collections.internal.map;

import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A hash table in which the updates of each key take turns in order of arrival, and reads never wait.
 *
 * <p><b>Shape.</b> A table begins as one {@link Stripe}, the root, which is divided once: when two threads have met
 * there, or it has grown large. A stripe holds a {@link Node} for each hash code. An entry is never copied, so its lock
 * survives any change of shape.
 *
 * <p><b>Order.</b> The way to a key leads through up to four locks: the root's, the stripe's, that of the collisions,
 * and the entry's. A thread joins the queue of each while it holds the one before, so nobody passes it on the way. It may
 * skip the leading locks only if it has seen them idle, in that order; so it passes nobody who was on the way when it
 * began. The doorway is therefore a lookup, a few attempts to join the entry's queue, and failing those one swap into a
 * stripe's. Later joins are retried only for rivals that were under way by then.
 *
 * <p><b>Callers' code</b> runs under no stripe's lock. A function holds up its own key. A slow {@code equals} holds up
 * at most the keys with the same hash code.
 *
 * <p>A {@code ConcurrentHashMap} of entries would not do. Its insertions compete for monitors in no order, and each key
 * would take half as much memory again.
 *
 * <p><b>Reads.</b> A key has at most one open entry, and an update takes effect when it writes that entry's value. A
 * reader may search an array or a list that has been replaced, but that was current at some moment of its call. If the
 * key had no entry then, or has lost its value since, the miss takes effect at that moment.
 *
 * <p>Any thread may call any method. One that locks has made sure of headroom.
 */
final class KeyTable {
    /** How many attempts to join an entry's queue the doorway holds. */
    private static final int ATTEMPTS = 3;

    /** An undivided table with this many nodes is large, and copying it would hold up all its writers for too long. */
    private static final int LARGE = 4_096;

    private final KeyRules rules;
    private final Congestion congestion;
    private final Stripe root;

    /** Set before the root lets go of its array, so read that array first. */
    private volatile Stripe @Nullable [] parts;

    KeyTable(int expectedSize, KeyRules rules, Congestion congestion) {
        this.rules = rules;
        this.congestion = congestion;
        this.root = new Stripe(0, expectedSize, congestion);
    }

    /** Returns a key's entry, which may have no value. */
    @Nullable
    KeyEntry find(Object key) {
        return entryIn(node(rules.hash(key)), key);
    }

    private @Nullable Node node(int hash) {
        Slots undivided = root.slots();
        Stripe[] stripes = parts;
        return (stripes == null ? undivided : stripes[Slots.stripeOf(hash)].slots()).find(hash);
    }

    private @Nullable KeyEntry entryIn(@Nullable Node node, Object key) {
        if (node instanceof KeyEntry entry) {
            return rules.isSame(key, entry.key()) ? entry : null;
        }
        return node == null ? null : ((Collisions) node).find(key, rules);
    }

    private Stripe stripe(int hash) {
        Stripe[] stripes = parts;
        return stripes == null ? root : stripes[Slots.stripeOf(hash)];
    }

    /**
     * Locks a key's entry, which the caller must {@link #unlock}. If this throws, there is nothing to unlock.
     *
     * @param creates whether to make an entry for a key that has none; if not, the result is then null
     * @param reenters as for {@link KeyLock#await}
     */
    @Nullable
    KeyEntry lock(Object key, boolean creates, boolean reenters) {
        int hash = rules.hash(key);
        boolean clear = isWayClear(hash);
        Node node = node(hash);
        KeyEntry known = entryIn(node, key);
        if (known == null) {
            return creates ? lockThroughStripe(key, hash, null, reenters) : null;
        }
        if (clear && isClearFrom(node, known)) {
            for (int left = ATTEMPTS; left > 0; left--) {
                Waiter turn = known.tryJoin(congestion);
                if (turn != null) {
                    known.await(turn, reenters);
                    return known;
                }
            }
        }
        return lockThroughStripe(key, hash, known, reenters);
    }

    /** Locks an entry that a walk has met, or its key's newer one. It is found even if the key has been changed. */
    KeyEntry lock(KeyEntry entry) {
        return lockThroughStripe(entry.key(), entry.hash, entry, true);
    }

    private boolean isWayClear(int hash) {
        return root.isIdle() && stripe(hash).isIdle();
    }

    private static boolean isClearFrom(@Nullable Node node, @Nullable KeyEntry entry) {
        return node == entry || (node != null && node.isIdle());
    }

    /** {@code known} is an entry, perhaps closed by now, that has been found to be the key's. */
    private KeyEntry lockThroughStripe(Object key, int hash, @Nullable KeyEntry known, boolean reenters) {
        Node node;
        Waiter turn;
        Stripe stripe = lockStripe(hash, known == null);
        try {
            node = stripe.slots().find(hash);
            if (node instanceof KeyEntry entry && entry != known && entry.key() != key && !entry.isClosed()) {
                node = new Collisions(entry); // until the keys can be compared
                stripe.replace(entry, node);
            }
            turn = node == null ? null : node.join(congestion);
            if (node == null || turn == null) {
                KeyEntry fresh = new KeyEntry(hash, key);
                if (node == null) {
                    stripe.add(fresh);
                } else {
                    stripe.replace(node, fresh);
                }
                return fresh;
            }
        } finally {
            stripe.release();
        }
        node.await(turn, reenters);
        return node instanceof Collisions collisions ? lockAmong(collisions, key, known, reenters) : (KeyEntry) node;
    }

    /** Goes on from collisions that the caller holds to the key's entry, and unlocks them. */
    private KeyEntry lockAmong(Collisions collisions, Object key, @Nullable KeyEntry known, boolean reenters) {
        KeyEntry entry;
        Waiter turn;
        Stripe stripe = null;
        try {
            do {
                Collisions.Gap gap;
                Object outer = collisions.enter(false);
                try {
                    entry = known != null && !known.isClosed() ? known : collisions.find(key, rules);
                    gap = entry == null ? collisions.plan(key, rules) : null;
                } finally {
                    collisions.exit(outer);
                }
                stripe = lockStripe(collisions.hash, false);
                if (entry == null) {
                    return collisions.insert(key, gap);
                }
                turn = entry.join(congestion);
                if (turn == null) { // it has closed, and no other can open while the collisions are held
                    stripe.release();
                    stripe = null;
                }
            } while (turn == null);
        } finally {
            collisions.unlock();
            if (stripe != null) {
                stripe.replace(collisions, collisions.simplest());
                stripe.release();
            }
        }
        entry.await(turn, reenters);
        return entry;
    }

    /** Locks a hash code's stripe. Only a thread that may add a node divides the root, since that takes heap. */
    private Stripe lockStripe(int hash, boolean mayAdd) {
        if (parts != null && root.isIdle()) {
            return stripe(hash).lock();
        }
        Waiter turn = root.join();
        root.lock(turn);
        if (parts == null && !(mayAdd && (turn != null || root.nodes() >= LARGE))) {
            return root;
        }
        Stripe stripe;
        try {
            if (parts == null) {
                parts = root.divide(congestion);
                root.discard();
            }
            stripe = stripe(hash);
            turn = stripe.join();
        } finally {
            root.release();
        }
        return stripe.lock(turn);
    }

    /** Sets the value of an entry that the caller holds, or with null takes it away. It never fails. */
    void store(KeyEntry entry, Object key, @Nullable Object update) {
        boolean present = entry.value() != null;
        if (!present && update != null) {
            entry.setKey(key);
            stripe(entry.hash).announce();
        }
        entry.setValue(update);
        if (present == (update == null)) {
            stripe(entry.hash).count(!present);
        }
    }

    /** Unlocks an entry, and drops it if it has neither a value nor a waiter. It never fails. */
    void unlock(KeyEntry entry) {
        if (entry.isReentered()) {
            return;
        }
        if (entry.value() != null || !entry.tryClose()) {
            entry.unlock();
            return;
        }
        try {
            drop(entry);
        } catch (VirtualMachineError e) {
            // The update has taken effect. A closed entry costs only space, until its hash code is used again.
        }
    }

    private void drop(KeyEntry entry) {
        Stripe stripe = lockStripe(entry.hash, false);
        try {
            Node node = stripe.slots().find(entry.hash);
            if (node == entry) {
                stripe.replace(entry, null);
            } else if (node instanceof Collisions collisions) {
                collisions.remove(entry);
                stripe.replace(collisions, collisions.simplest());
            }
        } finally {
            stripe.release();
        }
    }

    /**
     * Returns how many keys have a value. It is an estimate while the table changes, but 0 only if there was a moment with
     * none. The stripes are read one after another, and can add up to too little only if a key is inserted meanwhile.
     *
     * <p>A value is counted after it appears, so that a map's only remover finds a key whenever the count is not 0. Only
     * a walk can tell whether one that is announced and not yet counted has appeared.
     */
    long count() {
        long tally = tally();
        long count = keysIn(tally);
        if (count > 0) {
            return count;
        }
        if (announced() * Stripe.INSERTION != tally - count && mappings().hasNext()) {
            return 1;
        }
        long again = tally();
        return again - keysIn(again) == tally - count ? 0 : 1;
    }

    private long tally() {
        long tally = root.tally();
        Stripe[] stripes = parts;
        for (int i = 0; stripes != null && i < stripes.length; i++) {
            tally += stripes[i].tally();
        }
        return tally;
    }

    private int announced() {
        int announced = root.announced();
        Stripe[] stripes = parts;
        for (int i = 0; stripes != null && i < stripes.length; i++) {
            announced += stripes[i].announced();
        }
        return announced;
    }

    private static long keysIn(long tally) {
        return ((tally + Stripe.INSERTION / 2) & (Stripe.INSERTION - 1)) - Stripe.INSERTION / 2;
    }

    /** Shows each entry to an action that empties it, and gives back the room. It needs no heap, unless it must wait. */
    void clear(Consumer<KeyEntry> removal) {
        Slots undivided = root.slots();
        Stripe[] stripes = parts;
        if (stripes == null) {
            clear(root, undivided, removal);
        }
        for (int i = 0; stripes != null && i < stripes.length; i++) {
            clear(stripes[i], stripes[i].slots(), removal);
        }
    }

    private void clear(Stripe stripe, Slots slots, Consumer<KeyEntry> removal) {
        for (int index = 0; index < slots.length(); index++) {
            slots.forEachAt(index, removal);
        }
        try {
            stripe.lock();
            try {
                stripe.trim();
            } finally {
                stripe.release();
            }
        } catch (OutOfMemoryError e) {
            // The table is only larger than it need be.
        }
    }

    /** Returns a weakly consistent walk over the keys that have a value. */
    <K, V> Iterator<Map.Entry<K, V>> mappings() {
        Slots undivided = root.slots();
        Stripe[] stripes = parts;
        return stripes == null ? new TableWalk<>(undivided) : new TableWalk<>(Slots.NONE, stripes);
    }
}
