package io.github.fairsync.micrometer;

import io.github.fairsync.collections.KeyedStats;
import io.github.fairsync.collections.KeyedStats.Lane;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/**
 * The lanes at one moment, added up by tag. Taking statistics holds up the source, so all the gauges of one scrape share a
 * snapshot. Micrometer does not say when a scrape begins, but a gauge that is read again shows that one has.
 */
final class Snapshot {
    private static final long MAX_AGE = TimeUnit.SECONDS.toNanos(1);
    private static final Lane IDLE = new Lane(0, 0, Duration.ZERO);

    private final Map<String, Lane> lanes = new HashMap<>();
    private final Set<Object> readers = ConcurrentHashMap.newKeySet();
    private final long takenAt;

    Snapshot(KeyedStats stats, KeyTags keyTags, long now) {
        takenAt = now;
        stats.keys().forEach((key, lane) -> lanes.merge(keyTags.of(key), lane, Snapshot::sum));
        if (stats.unkeyed().queued() > 0 || stats.unkeyed().running() > 0) {
            lanes.put(keyTags.of(null), stats.unkeyed());
        }
    }

    private static Lane sum(Lane one, Lane other) {
        Duration oldest = one.oldest().compareTo(other.oldest()) > 0 ? one.oldest() : other.oldest();
        return new Lane(one.queued() + other.queued(), one.running() + other.running(), oldest);
    }

    /** Notes that a gauge is being read, and returns whether this snapshot is fresh enough for it. */
    boolean serves(Object gauge, long now) {
        return readers.add(gauge) && now - takenAt < MAX_AGE;
    }

    Set<String> tags() {
        return lanes.keySet();
    }

    Lane lane(String tag) {
        return lanes.getOrDefault(tag, IDLE);
    }
}
