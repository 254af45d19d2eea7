package io.github.fairsync.micrometer;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.fairsync.collections.KeyedListener;
import io.github.fairsync.collections.KeyedObservable;
import io.github.fairsync.collections.KeyedRejectionException.Reason;
import io.github.fairsync.collections.KeyedStats.Lane;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The meters of one source in one registry. The source holds this as a listener, and the gauges hold it weakly.
 *
 * <p>It takes no lock, because a registry runs users' code under its own, and that code may read a gauge. Threads that meet a new
 * tag at once all register its timers and counters, and the registry gives them the same ones.
 */
final class Binding implements KeyedListener {
    private final KeyedObservable source;
    private final MeterRegistry registry;
    private final Tags commonTags;
    private final KeyTags keyTags;

    private final Map<String, Recorders> recorders = new ConcurrentHashMap<>();
    private final Queue<Meter> registered = new ConcurrentLinkedQueue<>();
    private volatile @Nullable Snapshot snapshot;
    private volatile boolean closed;

    Binding(KeyedObservable source, MeterRegistry registry, Tags commonTags, KeyTags keyTags) {
        this.source = source;
        this.registry = registry;
        this.commonTags = commonTags;
        this.keyTags = keyTags;
    }

    void open() {
        recordersOf(KeyTags.OTHER); // a scrape needs some gauge to read, or it would not find the keys that only wait
        source.addListener(this);
    }

    void close() {
        closed = true;
        source.removeListener(this);
        removeMeters();
    }

    @Override
    public void started(@Nullable Object key, long waitedNanos) {
        recordersOf(keyTags.of(key)).waits().record(waitedNanos, NANOSECONDS);
    }

    @Override
    public void ended(@Nullable Object key, long waitedNanos, long ranNanos) {
        recordersOf(keyTags.of(key)).runs().record(ranNanos, NANOSECONDS);
    }

    @Override
    public void rejected(@Nullable Object key, Reason reason) {
        Objects.requireNonNull(recordersOf(keyTags.of(key)).rejections().get(reason))
                .increment();
    }

    @Override
    public void expired(@Nullable Object key, long waitedNanos) {
        rejected(key, Reason.EXPIRED);
    }

    /** Returns a tag's timers and counters, after registering all its meters if it is new. */
    private Recorders recordersOf(String tag) {
        Recorders known = recorders.get(tag);
        if (known != null) {
            return known;
        }
        Tags tags = commonTags.and("key", tag);
        Recorders made = registerRecorders(tags);
        if (recorders.putIfAbsent(tag, made) == null) {
            registerGauges(tag, tags);
        }
        if (closed) {
            removeMeters(); // this call was under way during close
        }
        return made;
    }

    private Recorders registerRecorders(Tags tags) {
        Timer waits = keep(Timer.builder("fairsync.wait")
                .description("The time for which tasks or requests for a permit waited")
                .tags(tags)
                .register(registry));
        Timer runs = keep(Timer.builder("fairsync.run")
                .description("The time for which tasks ran or permits were held")
                .tags(tags)
                .register(registry));
        // A counter that first shows with its first rejection would hide that one from a rate, so each starts at zero.
        Map<Reason, Counter> rejections = new EnumMap<>(Reason.class);
        for (Reason reason : Reason.values()) {
            Counter counter = Counter.builder("fairsync.rejections")
                    .description("The tasks or requests for a permit that were rejected or have expired")
                    .tags(tags.and("reason", reason.name().toLowerCase(Locale.ROOT)))
                    .register(registry);
            rejections.put(reason, keep(counter));
        }
        return new Recorders(waits, runs, rejections);
    }

    private void registerGauges(String tag, Tags tags) {
        keep(Gauge.builder("fairsync.queued", this, new Reading(tag, Lane::queued))
                .description("The tasks or requests for a permit that are waiting")
                .tags(tags)
                .register(registry));
        keep(Gauge.builder("fairsync.running", this, new Reading(tag, Lane::running))
                .description("The tasks that are running or permits that are held")
                .tags(tags)
                .register(registry));
        Reading age = new Reading(tag, lane -> (double) lane.oldest().toNanos());
        keep(TimeGauge.builder("fairsync.queue.age", this, NANOSECONDS, age)
                .description("The time for which the oldest waiting task or request for a permit has waited")
                .tags(tags)
                .register(registry));
    }

    private <M extends Meter> M keep(M meter) {
        registered.add(meter);
        return meter;
    }

    private void removeMeters() {
        for (Meter meter = registered.poll(); meter != null; meter = registered.poll()) {
            registry.remove(meter);
        }
    }

    private Snapshot snapshotFor(Reading gauge) {
        Snapshot last = snapshot;
        if (last != null && last.serves(gauge, now())) {
            return last;
        }
        Snapshot fresh = new Snapshot(source.stats(), keyTags, now());
        fresh.serves(gauge, now());
        snapshot = fresh;
        fresh.tags().forEach(this::recordersOf);
        return fresh;
    }

    private long now() {
        return registry.config().clock().monotonicTime();
    }

    private record Recorders(Timer waits, Timer runs, Map<Reason, Counter> rejections) {}

    /** What one gauge shows. The registry holds this strongly, so it must not refer to the binding. */
    private record Reading(String tag, ToDoubleFunction<Lane> figure) implements ToDoubleFunction<Binding> {
        @Override
        public double applyAsDouble(Binding binding) {
            return figure.applyAsDouble(binding.snapshotFor(this).lane(tag));
        }
    }
}
