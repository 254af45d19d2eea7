package io.github.fairsync.collections.internal.lanes;

import org.jspecify.annotations.Nullable;

/**
 * A doubly linked list whose members hold the links, so that a change takes constant time and cannot fail. Every method
 * needs the critical section.
 *
 * @param <T> the type of the members
 */
final class Chain<T extends Chain.Link<T>> {
    @Nullable
    T first;

    @Nullable
    T last;

    boolean isEmpty() {
        return first == null;
    }

    /** Puts a member at the front, and takes it out of the chain that it was in. */
    void addFirst(T member) {
        member.unlink();
        link(null, member, first);
    }

    /** Puts a member at the back, and takes it out of the chain that it was in. */
    void addLast(T member) {
        member.unlink();
        link(last, member, null);
    }

    private void link(@Nullable T before, T member, @Nullable T after) {
        member.chain = this;
        join(before, member);
        join(member, after);
    }

    private void join(@Nullable T before, @Nullable T after) {
        if (before == null) {
            first = after;
        } else {
            before.next = after;
        }
        if (after == null) {
            last = before;
        } else {
            after.previous = before;
        }
    }

    /** A member of at most one chain. */
    abstract static class Link<T extends Link<T>> {
        @Nullable
        Chain<T> chain;

        @Nullable
        T previous;

        @Nullable
        T next;

        /** Leaves its chain, if it is in one. */
        final void unlink() {
            if (chain != null) {
                chain.join(previous, next);
                chain = null;
                previous = null;
                next = null;
            }
        }
    }
}
