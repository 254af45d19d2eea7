package io.github.fairsync.collections.nonblocking;

import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A Harris list sorted by hash, with an index into it that grows as it fills. The idea is that of Shalev and Shavit,
 * <cite>Split-Ordered Lists: Lock-Free Extensible Hash Tables</cite>: a bucket is a stretch of the list, and growing
 * splits the stretches without moving an entry. A bucket here is named by the leading bits of the hash, so no bits need
 * reversing.
 *
 * <p>The paper gives every bucket a permanent node, which costs a lookup one more cache miss and the table twice the
 * space. Here only every sixteenth bucket has such an <em>anchor</em>. Each bucket also has a <em>hint</em>, which is
 * usually its first entry. Most hits go straight to their hint. Any other search starts from the nearest live hint
 * below the key, or failing that from the anchor.
 *
 * <p>The list alone says what the table holds. A hint is checked before use, so a missing or stale one costs only
 * time. Yet a dead entry must not stay in the index, where it would keep garbage alive. So whoever writes a hint then
 * reads the entry's value, and whoever removes an entry then reads its hint; one of the two sees the other.
 *
 * <p>One thread at a time builds a larger index, while all go on using the present one. It tries a few times to
 * link each new anchor, and where rivals spoil them all, uses the anchor before. So it ends, and spoils a bounded
 * number of its rivals' attempts. If it stalls, searches get longer but nobody waits.
 */
final class IndexedChain extends HarrisChain {
    /** How many bits of a hash order the list. */
    static final int ORDER_BITS = 29;

    /** The base-two logarithm of the number of buckets to an anchor. Their hints fill one cache line. */
    private static final int GROUP_BITS = 4;

    /** How often a growth walks one group of buckets before it does without the anchor at its end. */
    private static final int ANCHOR_ATTEMPTS = 4;

    private static final int MIN_BUCKET_BITS = 2;
    private static final int MAX_BUCKET_BITS = 27;

    private static final AtomicLongFieldUpdater<IndexedChain> THRESHOLD =
            AtomicLongFieldUpdater.newUpdater(IndexedChain.class, "threshold");

    private volatile Index index = new Index(MIN_BUCKET_BITS, head);

    /** The index that is being built. It is cleared after it has become {@link #index}, so read this one first. */
    private volatile @Nullable Index larger;

    /** The count above which to grow. The thread that is growing sets it out of reach. */
    private volatile long threshold;

    /** How many entries the first growth makes room for. Guarded by {@link #threshold}. */
    private int expectedEntries;

    IndexedChain(int expectedEntries) {
        this.expectedEntries = expectedEntries;
        this.threshold = expectedEntries > capacity(MIN_BUCKET_BITS) ? 0 : capacity(MIN_BUCKET_BITS);
    }

    @Override
    int compare(HarrisNode node, int order, Object key) {
        if (node.order != order) {
            return node.order - order;
        }
        return hasKey(node, key) ? 0 : -1;
    }

    private static boolean hasKey(HarrisNode node, Object key) {
        return node.key == key || (node.key != null && key.equals(node.key));
    }

    @Override
    @Nullable
    HarrisNode shortcut(int order, Object key) {
        Index current = index;
        HarrisNode hint = current.hints.get(order >>> current.shift);
        return hint != null && hint.order == order && hasKey(hint, key) ? hint : null;
    }

    @Override
    HarrisNode start(int order) {
        Index current = index;
        int own = order >>> current.shift;
        int group = own >>> GROUP_BITS;
        for (int bucket = own; bucket >= group << GROUP_BITS; bucket--) {
            HarrisNode hint = current.hints.get(bucket);
            if (hint != null && hint.order < order && hint.value != null) {
                return hint;
            }
        }
        return current.anchors[group];
    }

    @Override
    void inserted(HarrisNode node) {
        Index building = larger;
        if (building != null) {
            building.suggest(node);
        }
        index.suggest(node);
        long limit = threshold;
        if (count() > limit && THRESHOLD.compareAndSet(this, limit, Long.MAX_VALUE)) {
            grow();
        }
    }

    @Override
    void removed(HarrisNode node) {
        Index building = larger;
        if (building != null) {
            building.withdraw(node);
        }
        index.withdraw(node);
    }

    private void grow() {
        long entries = count();
        long nextThreshold = 2 * entries; // if the heap is full, don't try again at once
        try {
            long wanted = Math.max(entries, expectedEntries);
            expectedEntries = 0;
            int bits = ORDER_BITS - index.shift + 1;
            while (bits < MAX_BUCKET_BITS && capacity(bits) < wanted) {
                bits++;
            }
            Index building = new Index(bits, head);
            larger = building;
            fill(building);
            index = building;
            nextThreshold = bits == MAX_BUCKET_BITS ? Long.MAX_VALUE : capacity(bits);
        } finally {
            larger = null;
            threshold = nextThreshold;
        }
    }

    /** Walks the list a group of buckets at a time. Each walk starts at an anchor, which cannot have left the list. */
    private static void fill(Index building) {
        HarrisNode[] anchors = building.anchors;
        for (int group = 1; group <= anchors.length; group++) {
            int boundary = (1 << ORDER_BITS) / anchors.length * group;
            HarrisNode start = anchors[group - 1];
            if (group == anchors.length) {
                suggestUpTo(building, start, boundary);
                return;
            }
            HarrisNode anchor = null;
            for (int left = ANCHOR_ATTEMPTS; anchor == null && left > 0; left--) {
                anchor = tryAnchor(suggestUpTo(building, start, boundary), boundary);
            }
            anchors[group] = anchor != null ? anchor : start;
        }
    }

    /** Offers the index the entries below a boundary, and returns the last live node that it passed. */
    private static HarrisNode suggestUpTo(Index building, HarrisNode start, int boundary) {
        HarrisNode last = start;
        for (HarrisNode node = start.next; node != null && node.order < boundary; node = node.next) {
            building.suggest(node);
            last = node.value != null ? node : last;
        }
        return last;
    }

    /** Returns the anchor at a boundary, which it links after {@code previous} if need be; or null if a rival spoils that. */
    private static @Nullable HarrisNode tryAnchor(HarrisNode previous, int boundary) {
        HarrisNode node = previous.liveSuccessor();
        if (node == HarrisNode.CONTENDED || (node != null && node.order < boundary)) {
            return null;
        }
        if (node != null && node.order == boundary && node.isAnchor()) {
            return node;
        }
        HarrisNode anchor = HarrisNode.anchor(boundary, node);
        return previous.trySetNext(node, anchor) ? anchor : null;
    }

    /** One entry to a bucket. A sparser index has fewer searches, but costs more in cache misses than they do. */
    private static int capacity(int bucketBits) {
        return 1 << bucketBits;
    }

    private static final class Index {
        /** Turns an order into a bucket. */
        final int shift;

        final AtomicReferenceArray<@Nullable HarrisNode> hints;

        /** Complete before the index is published for searching, and constant from then on. */
        final HarrisNode[] anchors;

        Index(int bucketBits, HarrisNode head) {
            shift = ORDER_BITS - bucketBits;
            hints = new AtomicReferenceArray<>(1 << bucketBits);
            anchors = new HarrisNode[1 << Math.max(bucketBits - GROUP_BITS, 0)];
            anchors[0] = head;
        }

        /** Makes a node its bucket's hint, if it is a live entry and the bucket has no better. */
        void suggest(HarrisNode node) {
            int bucket = node.order >>> shift;
            HarrisNode hint = hints.get(bucket);
            boolean better = hint == null || hint.value == null || hint.order > node.order;
            if (better && node.isLiveEntry() && hints.compareAndSet(bucket, hint, node) && node.value == null) {
                hints.compareAndSet(bucket, node, null);
            }
        }

        /** Takes a dead entry out of the index, and lets the next entry stand in. */
        void withdraw(HarrisNode node) {
            if (hints.compareAndSet(node.order >>> shift, node, null)) {
                HarrisNode successor = node.next;
                if (successor != null) {
                    suggest(successor);
                }
            }
        }
    }
}
