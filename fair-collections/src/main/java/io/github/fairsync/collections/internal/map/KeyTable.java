package io.github.fairsync.collections.internal.map;

import io.github.fairsync.core.internal.nesting.Caller;
import io.github.fairsync.core.internal.pause.Congestion;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * A hash table in which the updates of each key take turns in order of arrival, and reads never wait.
 *
 * <p><b>Shape.</b> A table begins as one {@link Stripe}, the root, which is divided once: when two threads have met
 * there, or it has grown large. A stripe holds a {@link Node} for each hash code. An entry is never copied, so its line
 * survives any change of shape.
 *
 * <p><b>Order.</b> The way to a key leads through up to four lines: the root's, the stripe's, that of the collisions,
 * and the entry's. A thread joins each while it holds the one before, so nobody passes it on the way. It may skip the
 * leading lines only if it has seen them idle, in that order; so it passes nobody who was on the way when it began. The
 * doorway is therefore a lookup, a few attempts to hold the entry or join its line, and failing those one swap into a
 * stripe's. Later joins are retried only for rivals that were under way by then.
 *
 * <p><b>Callers' code</b> runs in no stripe's turn. A function holds up its own key. A slow {@code equals} holds up at
 * most the keys with the same hash code.
 *
 * <p><b>Reads.</b> A key has at most one open entry, and an update takes effect when it writes that entry's value. A
 * reader may search an array or a list that has been replaced, but that was current at some moment of its call. If the
 * key had no entry then, or has lost its value since, the miss takes effect at that moment.
 *
 * <p>Any thread may call any method. One that acquires has made sure of headroom.
 */
final class KeyTable {
    /** How many attempts to join an entry's line the doorway holds. */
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
        this.root = new Stripe(0, expectedSize);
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
     * Waits for a turn at a key's entry, which the caller must {@link #release}. If it throws, there is none to release.
     *
     * @param creates whether to make an entry for a key that has none; if not, the result is then null
     * @param reenters as for {@link Turn#await}
     */
    @Nullable
    Turn acquire(Object key, boolean creates, boolean reenters) {
        int hash = rules.hash(key);
        boolean clear = isWayClear(hash);
        Node node = node(hash);
        KeyEntry known = entryIn(node, key);
        if (known == null && !creates) {
            return null;
        }
        return takeTurn(key, hash, known, clear && isClearFrom(node, known), reenters);
    }

    /**
     * Gives a key a value, if it has one already or {@code creates}, and returns the old one. Where it replaces a value
     * and meets nobody it allocates nothing: garbage that old entries point to makes a large table slow to collect.
     */
    @Nullable
    Object put(Object key, Object update, boolean creates) {
        int hash = rules.hash(key);
        boolean clear = isWayClear(hash);
        Node node = node(hash);
        KeyEntry known = entryIn(node, key);
        if (known == null && !creates) {
            return null;
        }
        boolean mayGoStraight = clear && isClearFrom(node, known);
        Object replaced = known != null && mayGoStraight ? known.tryReplace(update) : null;
        return replaced != null
                ? replaced
                : putInTurn(takeTurn(key, hash, known, mayGoStraight, true), key, update, creates);
    }

    private @Nullable Object putInTurn(Turn turn, Object key, Object update, boolean creates) {
        KeyEntry entry = (KeyEntry) turn.place();
        Object replaced = entry.value();
        if (replaced != null || creates) {
            store(entry, key, update);
        }
        release(turn);
        return replaced;
    }

    /** Waits for a turn at an entry that a walk has met. It is found even if its key has been changed since it came. */
    Turn acquire(KeyEntry entry) {
        return takeTurn(entry.key(), entry.hash, entry, isWayClear(entry.hash) && node(entry.hash) == entry, true);
    }

    private boolean isWayClear(int hash) {
        return root.isIdle() && stripe(hash).isIdle();
    }

    private static boolean isClearFrom(@Nullable Node node, @Nullable KeyEntry entry) {
        return node == entry || (node != null && node.isIdle());
    }

    /** {@code known} is an entry, perhaps closed by now, that has been found to be the key's. */
    private Turn takeTurn(Object key, int hash, @Nullable KeyEntry known, boolean mayGoStraight, boolean reenters) {
        Turn turn = new Turn();
        if (known == null || !mayGoStraight || !joinsAtOnce(known, turn)) {
            joinThroughStripe(key, hash, known, turn);
        }
        try {
            turn.await(reenters, congestion);
        } catch (Throwable e) {
            release(turn);
            throw e;
        }
        return turn;
    }

    private static boolean joinsAtOnce(KeyEntry entry, Turn turn) {
        for (int left = ATTEMPTS; left > 0; left--) {
            if (entry.tryJoin(turn)) {
                return true;
            }
        }
        return false;
    }

    private void joinThroughStripe(Object key, int hash, @Nullable KeyEntry known, Turn turn) {
        Turn amongCollisions;
        Turn inStripe = enterStripe(hash);
        Stripe stripe = (Stripe) inStripe.place();
        try {
            Node node = stripe.slots().find(hash);
            if (node == null) {
                stripe.add(newEntry(hash, key, turn));
                return;
            }
            if (node instanceof KeyEntry entry) {
                if ((entry == known || entry.key() == key) && entry.join(turn)) {
                    return;
                }
                if (entry.isClosed()) {
                    stripe.replace(entry, newEntry(hash, key, turn));
                    return;
                }
                node = new Collisions(entry); // until the keys can be compared
                stripe.replace(entry, node);
            }
            amongCollisions = new Turn();
            node.join(amongCollisions);
        } finally {
            stripe.leave(inStripe);
        }
        joinThroughCollisions(key, known, amongCollisions, turn);
    }

    private void joinThroughCollisions(Object key, @Nullable KeyEntry known, Turn amongCollisions, Turn turn) {
        try {
            amongCollisions.await(false, congestion);
            while (!tryJoinAmong(key, known, amongCollisions, turn)) {
                // The entry has closed, and no other can open meanwhile; or a turn that went out of order has inserted
                // a key.
            }
        } catch (Throwable e) {
            amongCollisions.place().leave(amongCollisions);
            throw e;
        }
    }

    /** Joins a key's line and leaves that of the collisions, or does neither. */
    private boolean tryJoinAmong(Object key, @Nullable KeyEntry known, Turn amongCollisions, Turn turn) {
        Collisions collisions = (Collisions) amongCollisions.place();
        int insertions = collisions.insertions();
        KeyEntry found;
        Collisions.Gap gap;
        Caller caller = amongCollisions.enter(false);
        try {
            found = known != null && !known.isClosed() ? known : collisions.find(key, rules);
            gap = found == null ? collisions.plan(key, rules) : null;
        } finally {
            amongCollisions.exit(caller);
        }
        Turn inStripe = enterStripe(collisions.hash);
        Stripe stripe = (Stripe) inStripe.place();
        try {
            if (found == null && insertions == collisions.insertions()) {
                collisions.insert(newEntry(collisions.hash, key, turn), gap);
            } else if (found == null || !found.join(turn)) {
                return false;
            }
            collisions.leave(amongCollisions);
            stripe.replace(collisions, collisions.simplest());
            return true;
        } finally {
            stripe.leave(inStripe);
        }
    }

    private static KeyEntry newEntry(int hash, Object key, Turn turn) {
        KeyEntry entry = new KeyEntry(hash, key);
        entry.joinFirst(turn);
        return entry;
    }

    /** Waits for a turn at a hash code's stripe, which the caller must leave. */
    private Turn enterStripe(int hash) {
        Turn turn = new Turn();
        if (parts != null && root.isIdle()) {
            stripe(hash).swapIn(turn);
            return awaitStripe(turn);
        }
        root.swapIn(turn);
        boolean met = turn.ahead() != null;
        awaitStripe(turn);
        if (parts == null && !met && root.nodes() < LARGE) {
            return turn;
        }
        Turn inPart;
        try {
            inPart = new Turn();
            if (parts == null) {
                parts = root.divide();
                root.discard();
            }
            stripe(hash).swapIn(inPart);
        } finally {
            root.leave(turn);
        }
        return awaitStripe(inPart);
    }

    private Turn awaitStripe(Turn turn) {
        try {
            turn.awaitBriefly(congestion);
        } catch (Throwable e) {
            turn.place().leave(turn);
            throw e;
        }
        return turn;
    }

    /** Sets the value of the entry at which the caller has a turn, or with null takes it away. It never fails. */
    void store(KeyEntry entry, Object key, @Nullable Object update) {
        boolean present = entry.value() != null;
        if (!present && update != null) {
            entry.setKey(key);
            stripe(entry.hash).addToCount(1);
        }
        entry.setValue(update);
        if (present && update == null) {
            stripe(entry.hash).addToCount(-1);
        }
    }

    /** Ends a turn at an entry, and drops the entry if it has neither a value nor a line. It never fails. */
    void release(Turn turn) {
        KeyEntry entry = (KeyEntry) turn.place();
        if (entry.value() != null || !entry.tryClose(turn)) {
            entry.leave(turn);
            return;
        }
        try {
            drop(entry);
        } catch (VirtualMachineError e) {
            // The update has taken effect. A closed entry costs only space, until its hash code is used again.
        }
    }

    private void drop(KeyEntry entry) {
        Turn inStripe = enterStripe(entry.hash);
        Stripe stripe = (Stripe) inStripe.place();
        try {
            Node node = stripe.slots().find(entry.hash);
            if (node == entry) {
                stripe.replace(entry, null);
            } else if (node instanceof Collisions collisions) {
                collisions.remove(entry);
                stripe.replace(collisions, collisions.simplest());
            }
        } finally {
            stripe.leave(inStripe);
        }
    }

    /** Returns how many keys have a value. It is an estimate while the table changes. */
    long count() {
        long count = root.count();
        Stripe[] stripes = parts;
        if (stripes != null) {
            for (Stripe stripe : stripes) {
                count += stripe.count();
            }
        }
        return Math.max(count, 0);
    }

    /** Gives back the room that is not in use, as far as the heap allows. */
    void trim() {
        Stripe[] stripes = parts;
        try {
            for (Stripe stripe : stripes == null ? new Stripe[] {root} : stripes) {
                Turn turn = new Turn();
                stripe.swapIn(turn);
                awaitStripe(turn);
                try {
                    stripe.trim();
                } finally {
                    stripe.leave(turn);
                }
            }
        } catch (OutOfMemoryError e) {
            // The table is only larger than it need be.
        }
    }

    /** Returns a weakly consistent walk over the entries, with or without a value. */
    Iterator<KeyEntry> entries() {
        Slots undivided = root.slots();
        Stripe[] stripes = parts;
        return stripes == null ? new TableWalk(undivided) : new TableWalk(Slots.NONE, stripes);
    }
}
