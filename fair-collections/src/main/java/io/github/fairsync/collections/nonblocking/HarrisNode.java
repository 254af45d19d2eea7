package io.github.fairsync.collections.nonblocking;

import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A link of a {@link HarrisChain}.
 *
 * <pre>
 * key   value  kind
 * set   set    a live entry
 * set   null   a dead entry; it never comes back to life
 * null  set    an anchor, which is never removed
 * null  null   a marker, which stands for Harris's mark bit; its next never changes
 * </pre>
 */
final class HarrisNode {
    /** What {@link #liveSuccessor()} returns when a rival has got in the way. */
    static final HarrisNode CONTENDED;

    private static final AtomicReferenceFieldUpdater<HarrisNode, Object> VALUE =
            AtomicReferenceFieldUpdater.newUpdater(HarrisNode.class, Object.class, "value");
    private static final AtomicReferenceFieldUpdater<HarrisNode, HarrisNode> NEXT =
            AtomicReferenceFieldUpdater.newUpdater(HarrisNode.class, HarrisNode.class, "next");

    static {
        CONTENDED = new HarrisNode(0, null, null, null);
    }

    /** The node's place in a chain that is sorted by hash. */
    final int order;

    final @Nullable Object key;
    volatile @Nullable Object value;
    volatile @Nullable HarrisNode next;

    HarrisNode(int order, @Nullable Object key, @Nullable Object value, @Nullable HarrisNode next) {
        this.order = order;
        this.key = key;
        // The compare-and-set that links the node publishes these.
        VALUE.lazySet(this, value);
        NEXT.lazySet(this, next);
    }

    static HarrisNode anchor(int order, @Nullable HarrisNode next) {
        return new HarrisNode(order, null, true, next);
    }

    boolean isLiveEntry() {
        return key != null && value != null;
    }

    boolean isAnchor() {
        return key == null && value != null;
    }

    boolean isMarker() {
        return key == null && value == null;
    }

    boolean trySetValue(Object expected, @Nullable Object update) {
        return VALUE.compareAndSet(this, expected, update);
    }

    boolean trySetNext(@Nullable HarrisNode expected, @Nullable HarrisNode update) {
        return NEXT.compareAndSet(this, expected, update);
    }

    /** Unlinks the dead entries that follow this node, and returns what comes next, or {@link #CONTENDED}. */
    @Nullable
    HarrisNode liveSuccessor() {
        HarrisNode successor = next;
        while (successor != null && successor.value == null) {
            if (successor.key == null) {
                return CONTENDED; // this node has been marked
            }
            HarrisNode marker = successor.tryMark();
            if (marker == null || !trySetNext(successor, marker.next)) {
                return CONTENDED;
            }
            successor = marker.next;
        }
        return successor;
    }

    private @Nullable HarrisNode tryMark() {
        HarrisNode successor = next;
        if (successor != null && successor.isMarker()) {
            return successor;
        }
        HarrisNode marker = new HarrisNode(order, null, null, successor);
        return trySetNext(successor, marker) ? marker : null;
    }
}
