import org.jspecify.annotations.NullMarked;

/** The fair-synchronization ring, and the locks built on the same guarantee. */
@NullMarked
@SuppressWarnings("module") // the collections are compiled after this module
module io.github.fairsync.core {
    requires static jdk.jfr;
    requires static org.jspecify;

    exports io.github.fairsync.core;
    exports io.github.fairsync.core.classic;
    exports io.github.fairsync.core.internal.sync to
            io.github.fairsync.collections;
    exports io.github.fairsync.core.internal.lock to
            io.github.fairsync.collections;
    exports io.github.fairsync.core.internal.nesting to
            io.github.fairsync.collections;
    exports io.github.fairsync.core.internal.platform to
            io.github.fairsync.collections;
    exports io.github.fairsync.core.internal.ring to
            io.github.fairsync.collections;
    exports io.github.fairsync.core.internal.pause to
            io.github.fairsync.collections;
    exports io.github.fairsync.core.internal.waiting to
            io.github.fairsync.collections;
}
