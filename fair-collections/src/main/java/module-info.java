import org.jspecify.annotations.NullMarked;

/** Queues, a stack, a map and thread pools with a bound on how often a thread is overtaken. */
@NullMarked
module io.github.fairsync.collections {
    requires transitive io.github.fairsync.core;
    requires static org.agrona;
    requires static org.jctools.core;
    requires static org.jspecify;

    exports io.github.fairsync.collections;
    exports io.github.fairsync.collections.adapters;
    exports io.github.fairsync.collections.nonblocking;
}
