package io.github.fairsync.collections;

import io.github.fairsync.collections.adapters.AgronaQueues;
import io.github.fairsync.collections.adapters.JcToolsQueues;
import io.github.fairsync.core.Fairness;

/** Every adapter, with what its documentation says of it. */
enum Adapter {
    JCTOOLS_MANY_TO_MANY("MpmcAtomicArrayQueue"),
    JCTOOLS_MANY_TO_ONE("MpscAtomicArrayQueue"),
    JCTOOLS_ONE_TO_MANY("SpmcAtomicArrayQueue"),
    AGRONA_MANY_TO_MANY("ManyToManyConcurrentArrayQueue"),
    AGRONA_MANY_TO_ONE("ManyToOneConcurrentArrayQueue");

    final String base;

    Adapter(String base) {
        this.base = base;
    }

    <E> FairQueue<E> create(int capacity) {
        return switch (this) {
            case JCTOOLS_MANY_TO_MANY -> JcToolsQueues.manyToMany(capacity);
            case JCTOOLS_MANY_TO_ONE -> JcToolsQueues.manyToOne(capacity);
            case JCTOOLS_ONE_TO_MANY -> JcToolsQueues.oneToMany(capacity);
            case AGRONA_MANY_TO_MANY -> AgronaQueues.manyToMany(capacity);
            case AGRONA_MANY_TO_ONE -> AgronaQueues.manyToOne(capacity);
        };
    }

    <E> FairQueue<E> create(int capacity, Fairness fairness) {
        return switch (this) {
            case JCTOOLS_MANY_TO_MANY -> JcToolsQueues.manyToMany(capacity, fairness);
            case JCTOOLS_MANY_TO_ONE -> JcToolsQueues.manyToOne(capacity, fairness);
            case JCTOOLS_ONE_TO_MANY -> JcToolsQueues.oneToMany(capacity, fairness);
            case AGRONA_MANY_TO_MANY -> AgronaQueues.manyToMany(capacity, fairness);
            case AGRONA_MANY_TO_ONE -> AgronaQueues.manyToOne(capacity, fairness);
        };
    }

    boolean hasManyProducers() {
        return !name().endsWith("ONE_TO_MANY");
    }

    boolean hasManyConsumers() {
        return !name().endsWith("MANY_TO_ONE");
    }

    boolean iterates() {
        return name().startsWith("JCTOOLS");
    }
}
