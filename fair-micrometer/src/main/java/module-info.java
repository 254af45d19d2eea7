import org.jspecify.annotations.NullMarked;

/** Micrometer metrics for keyed pools and semaphores. */
@NullMarked
@SuppressWarnings("requires-transitive-automatic") // Micrometer's manifest fixes its module's name
module io.github.fairsync.micrometer {
    requires transitive io.github.fairsync.collections;
    requires transitive micrometer.core;
    requires static org.jspecify;

    exports io.github.fairsync.micrometer;
}
