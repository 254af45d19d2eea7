package io.github.fairsync.collections.internal.map;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An array of nodes, one for each hash code, searched by linear probing. It compares no keys. At least half of the slots
 * are empty, and a node never moves, so a search needs no lock and ends soon. A slot that is given up holds {@link
 * #VACATED} as long as a search may have to pass it.
 *
 * <p>Any thread may read. Only the holder of the stripe writes, and never once it has replaced the array.
 */
final class Slots {
    /** How many leading bits of a spread hash code choose one of a divided table's stripes. */
    static final int STRIPE_BITS = 4;

    /** 2<sup>64</sup> over the golden ratio. Multiplying by it spreads nearby hash codes evenly in the leading bits. */
    private static final long GOLDEN = 0x9E3779B97F4A7C15L;

    private static final VarHandle NODES = MethodHandles.arrayElementVarHandle(Node[].class);
    private static final Node VACATED = new Node(0, false) {};

    /** Has no room, so nobody writes it. */
    static final Slots NONE = new Slots(1, 0, 0);

    /** Zero for plain multiplication, which suits most keys best. Any other value scrambles the hash codes. */
    final long seed;

    private final @Nullable Node[] nodes;
    private final int skippedBits;
    private final int shift;

    /**
     * Makes an empty array.
     *
     * @param length a power of two
     * @param skippedBits how many leading bits have chosen the stripe
     */
    Slots(int length, int skippedBits, long seed) {
        this.nodes = new Node[length];
        this.skippedBits = skippedBits;
        this.shift = Long.SIZE - Integer.numberOfTrailingZeros(length);
        this.seed = seed;
    }

    static int stripeOf(int hash) {
        return (int) ((hash * GOLDEN) >>> (Long.SIZE - STRIPE_BITS));
    }

    int length() {
        return nodes.length;
    }

    /** Returns the node in a slot, if it has one. */
    @Nullable
    Node at(int index) {
        Node node = get(index);
        return node == VACATED ? null : node;
    }

    /** Shows an action the entries in a slot. */
    void forEachAt(int index, Consumer<KeyEntry> action) {
        Node node = at(index);
        if (node instanceof Collisions collisions) {
            collisions.forEach(action);
        } else if (node != null) {
            action.accept((KeyEntry) node);
        }
    }

    @Nullable
    Node find(int hash) {
        for (int index = home(hash); ; index = after(index)) {
            Node node = get(index);
            if (node == null || (node.hash == hash && node != VACATED)) {
                return node;
            }
        }
    }

    /** Returns the slot where a node with a new hash code would go. */
    int freeSlot(int hash) {
        int index = home(hash);
        while (at(index) != null) {
            index = after(index);
        }
        return index;
    }

    /** Returns how many slots a search passes before it reaches this one. */
    int distance(int hash, int index) {
        return (index - home(hash)) & (length() - 1);
    }

    /** Fills a free slot, and returns whether it was an empty one. */
    boolean fill(int index, Node node) {
        boolean empty = get(index) == null;
        set(index, node);
        return empty;
    }

    /** Puts a node in the place of one that is here and has the same hash code. */
    void replace(Node node, Node replacement) {
        set(indexOf(node), replacement);
    }

    /** Takes out a node that is here, and returns how many slots that has left empty. */
    int remove(Node node) {
        int index = indexOf(node);
        set(index, VACATED);
        int emptied = 0;
        while (get(index) == VACATED && get(after(index)) == null) {
            set(index, null);
            index = (index - 1) & (length() - 1);
            emptied++;
        }
        return emptied;
    }

    // Linking a call site takes heap and stack, so there is only one of each kind, and the first insertion links both.

    private @Nullable Node get(int index) {
        return (Node) NODES.getAcquire(nodes, index);
    }

    private void set(int index, @Nullable Node node) {
        NODES.setRelease(nodes, index, node);
    }

    private int indexOf(Node node) {
        int index = home(node.hash);
        while (get(index) != node) {
            index = after(index);
        }
        return index;
    }

    private int home(int hash) {
        long spread = hash * GOLDEN;
        if (seed != 0) {
            // The length goes in too, or filling one array in the order of a longer one would pile the nodes up.
            spread = (spread ^ (spread >>> 32) ^ (seed * shift)) * GOLDEN;
            spread = (spread ^ (spread >>> 32)) * GOLDEN;
        }
        return (int) ((spread << skippedBits) >>> shift) & (length() - 1);
    }

    private int after(int index) {
        return (index + 1) & (length() - 1);
    }
}
