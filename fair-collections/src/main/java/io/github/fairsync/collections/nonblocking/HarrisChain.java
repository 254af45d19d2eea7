package io.github.fairsync.collections.nonblocking;

import io.github.fairsync.core.internal.platform.Headroom;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The sorted list of Harris, <cite>A Pragmatic Implementation of Non-Blocking Linked-Lists</cite>, with a value for
 * each key. A subclass gives the order, and may know a better place to start a search than the head.
 *
 * <p>An insertion takes effect when it links its node, and a replacement or removal when it changes the node's value.
 * A dead node leaves in two more steps, which any writer may take: a marker is linked after it, so that nothing more
 * can be, and then its predecessor is pointed past both. A node that is not marked is therefore in the list. Keys that
 * the order cannot tell apart form a run, and a new one always joins the end of the run, so two insertions of one key
 * contend for the same link.
 *
 * <p>A lookup or a walk writes nothing and never starts again. It may walk over nodes that have left, but each link that it
 * follows was part of the list at some moment during its call, which is when a miss takes effect.
 *
 * <p>Callers' code runs, and the node is allocated, before an update takes effect. What follows is tidying, which
 * neither retries nor fails: what it leaves undone costs only time or space, until another writer passes.
 */
abstract class HarrisChain {
    /** An expected value that matches whatever the key has, even nothing. */
    static final Object ANY = new Object();

    /** An expected value that matches any value, but not an absent key. */
    static final Object PRESENT = new Object();

    /** The result of an attempt that a rival spoiled. */
    static final Object CONTENDED = new Object();

    private static final long ONE_INSERTION = 1L << 36;

    private static final AtomicLongFieldUpdater<HarrisChain> TALLY =
            AtomicLongFieldUpdater.newUpdater(HarrisChain.class, "tally");

    final HarrisNode head = HarrisNode.anchor(0, null);

    /**
     * The low bits count the entries. They are raised before an insertion and lowered after a removal, so they are never
     * below the number of live entries. The high bits count the insertions that have begun, and wrap round.
     */
    private volatile long tally;

    /** Returns less than zero if a search for the key must go past the node, zero on a match, and more to stop. */
    abstract int compare(HarrisNode node, int order, Object key);

    /** Returns a node that comes before the key, and was alive during this call. */
    HarrisNode start(int order) {
        return head;
    }

    /** Returns a node with the key, alive or not, if one can be had without a search. */
    @Nullable
    HarrisNode shortcut(int order, Object key) {
        return null;
    }

    /** Tidies after an insertion. */
    void inserted(HarrisNode node) {}

    /** Tidies after a removal. */
    void removed(HarrisNode node) {}

    final long count() {
        return tally & (ONE_INSERTION - 1);
    }

    /**
     * Returns the number of entries in some chains, and 0 only if all were empty at one moment. A sum that is 0 may have
     * missed an entry that moved between chains, so it counts only if a second sum shows no insertion since.
     */
    static int size(HarrisChain[] chains) {
        long sum = sumOfTallies(chains);
        long count = sum & (ONE_INSERTION - 1);
        return count == 0 && sumOfTallies(chains) != sum ? 1 : (int) Math.min(count, Integer.MAX_VALUE);
    }

    private static long sumOfTallies(HarrisChain[] chains) {
        long sum = 0;
        for (HarrisChain chain : chains) {
            sum += chain.tally;
        }
        return sum;
    }

    final @Nullable Object get(int order, Object key) {
        HarrisNode shortcut = shortcut(order, key);
        Object value = shortcut == null ? null : shortcut.value;
        return value != null ? value : search(order, key);
    }

    private @Nullable Object search(int order, Object key) {
        for (HarrisNode node = start(order).next; node != null; node = node.next) {
            Object value = node.value;
            int comparison = value == null ? -1 : compare(node, order, key);
            if (comparison >= 0) {
                return comparison == 0 ? value : null;
            }
        }
        return null;
    }

    /** Repeats {@link #tryExchange} until no rival spoils it. */
    final @Nullable Object exchange(int order, Object key, @Nullable Object expected, @Nullable Object update) {
        Object found;
        do {
            found = tryExchange(order, key, expected, update);
        } while (found == CONTENDED);
        return found;
    }

    /**
     * Makes one attempt to set a key's value, if it is the expected one. Null stands for an absent key throughout.
     *
     * @param expected a value to compare by identity, {@link #ANY} or {@link #PRESENT}
     * @return the value that the key had, or {@link #CONTENDED}
     */
    final @Nullable Object tryExchange(int order, Object key, @Nullable Object expected, @Nullable Object update) {
        Headroom.require();
        HarrisNode shortcut = update == null ? null : shortcut(order, key); // a removal needs the predecessor too
        if (shortcut != null && shortcut.value != null) {
            return tryChange(head, shortcut, expected, update);
        }
        HarrisNode previous = start(order);
        while (true) {
            HarrisNode node = previous.liveSuccessor();
            if (node == HarrisNode.CONTENDED) {
                return CONTENDED;
            }
            int comparison = node == null ? 1 : compare(node, order, key);
            if (node == null || comparison > 0) {
                boolean inserts = update != null && (expected == null || expected == ANY);
                return !inserts || tryInsert(previous, node, new HarrisNode(order, key, update, node))
                        ? null
                        : CONTENDED;
            }
            if (comparison == 0) {
                return tryChange(previous, node, expected, update);
            }
            previous = node;
        }
    }

    private boolean tryInsert(HarrisNode previous, @Nullable HarrisNode successor, HarrisNode node) {
        TALLY.getAndAdd(this, ONE_INSERTION + 1);
        if (!previous.trySetNext(successor, node)) {
            TALLY.getAndDecrement(this);
            return false;
        }
        try {
            inserted(node);
        } catch (VirtualMachineError e) {
            // Out of heap or stack. The insertion has taken effect and must not fail.
        }
        return true;
    }

    private Object tryChange(HarrisNode previous, HarrisNode node, @Nullable Object expected, @Nullable Object update) {
        Object value = node.value;
        if (value == null) {
            return CONTENDED;
        }
        if (expected != value && expected != ANY && expected != PRESENT) {
            return value;
        }
        if (!node.trySetValue(value, update)) {
            return CONTENDED;
        }
        if (update == null) {
            TALLY.getAndDecrement(this);
            try {
                removed(node);
                previous.liveSuccessor();
            } catch (VirtualMachineError e) {
                // Out of heap or stack. The removal has taken effect and must not fail.
            }
        }
        return value;
    }

    /** A weakly consistent walk over the live entries of some chains, one chain after another. */
    static final class Walk<T> implements Iterator<T> {
        private final BiFunction<Object, Object, T> toElement;
        private final HarrisChain[] chains;
        private int nextChain;
        private @Nullable HarrisNode position;
        private @Nullable T upcoming;

        Walk(BiFunction<Object, Object, T> toElement, HarrisChain... chains) {
            this.toElement = toElement;
            this.chains = chains;
        }

        @Override
        public boolean hasNext() {
            while (upcoming == null && (position != null || nextChain < chains.length)) {
                HarrisNode node = position != null ? position : chains[nextChain++].head;
                Object value = node.value;
                if (node.key != null && value != null) {
                    upcoming = toElement.apply(node.key, value);
                }
                position = node.next;
            }
            return upcoming != null;
        }

        @Override
        public T next() {
            T element = hasNext() ? upcoming : null;
            if (element == null) {
                throw new NoSuchElementException();
            }
            upcoming = null;
            return element;
        }
    }
}
