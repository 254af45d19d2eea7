package io.github.fairsync.collections.internal.lanes;

import org.jspecify.annotations.Nullable;

/**
 * A leftist heap whose members hold the links, so that a change takes logarithmic time and cannot fail. The member of
 * least rank comes first, and among equals the one with the least ticket. Ranks are compared by their difference, so they
 * may wrap round. Every method needs the critical section.
 *
 * @param <T> the type of the members
 */
final class Heap<T extends Heap.Entry<T>> {
    @Nullable
    T first;

    int size;

    boolean isEmpty() {
        return first == null;
    }

    /** Adds a member, and takes it out of the heap that it was in. */
    void add(T member) {
        member.unlink();
        member.heap = this;
        member.spine = 1;
        size++;
        merge(null, first, member);
    }

    /** Merges two trees along their right spines, in the place of the missing child of {@code parent}, or at the top. */
    private void merge(@Nullable T parent, @Nullable T one, @Nullable T other) {
        T above = parent;
        T rest = one;
        T spare = other;
        while (rest != null && spare != null) {
            T least = spare.precedes(rest) ? spare : rest;
            spare = least == spare ? rest : spare;
            rest = least.right;
            attach(above, least);
            above = least;
        }
        attach(above, rest == null ? spare : rest);
        for (T member = above; member != null; member = member.parent) {
            if (spineOf(member.left) < spineOf(member.right)) {
                member.swapChildren();
            }
            int spine = spineOf(member.right) + 1;
            if (member == parent || above == null) {
                above = null; // from here on only a changed spine matters
                if (member.spine == spine) {
                    return;
                }
            }
            member.spine = spine;
        }
    }

    private void attach(@Nullable T parent, @Nullable T child) {
        if (parent == null) {
            first = child;
        } else {
            parent.right = child;
        }
        if (child != null) {
            child.parent = parent;
        }
    }

    private static int spineOf(@Nullable Entry<?> member) {
        return member == null ? 0 : member.spine;
    }

    /** A member of at most one heap. Its rank and its ticket may change only while it is in none. */
    abstract static class Entry<T extends Entry<T>> {
        long rank;
        long ticket;

        @Nullable
        Heap<T> heap;

        @Nullable
        T parent;

        @Nullable
        T left;

        @Nullable
        T right;

        /** The length of the path down the right children, which is the shortest. */
        int spine;

        final boolean precedes(Entry<?> other) {
            return rank == other.rank ? ticket < other.ticket : rank - other.rank < 0;
        }

        final void swapChildren() {
            T child = left;
            left = right;
            right = child;
        }

        /** Leaves its heap, if it is in one. */
        final void unlink() {
            if (heap != null) {
                if (parent != null && parent.left == this) {
                    parent.swapChildren();
                }
                heap.merge(parent, left, right);
                heap.size--;
                heap = null;
                parent = null;
                left = null;
                right = null;
            }
        }
    }
}
