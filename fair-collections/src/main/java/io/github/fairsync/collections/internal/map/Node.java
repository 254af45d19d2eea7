package io.github.fairsync.collections.internal.map;

/** What a table holds for one hash code: a {@link KeyEntry}, or the {@link Collisions} of several. */
abstract class Node extends KeyLock {
    final int hash;

    Node(int hash, boolean held) {
        super(held);
        this.hash = hash;
    }
}
