package io.github.fairsync.micrometer;

import io.github.fairsync.collections.KeyedExecutorService;
import io.github.fairsync.collections.KeyedObservable;
import io.github.fairsync.collections.KeyedRejectionException;
import io.github.fairsync.collections.KeyedSemaphore;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;

/**
 * Publishes what each key of a {@link KeyedExecutorService} or a {@link KeyedSemaphore} does. For a semaphore, read "request"
 * for a queued task, and "permit" for a running one.
 *
 * <pre>{@code
 * KeyedThreadPool pool = FairExecutors.newKeyedThreadPool(16);
 * new KeyedMetrics(pool, "reports").bindTo(registry);
 * }</pre>
 *
 * <table class="striped">
 *   <caption>The meters, each with the tags {@code name} and {@code key}</caption>
 *   <tr><th>Name<th>Type<th>Meaning
 *   <tr><td>{@code fairsync.wait}<td>timer<td>the time from a task's submission to its start
 *   <tr><td>{@code fairsync.run}<td>timer<td>the time from its start to its end
 *   <tr><td>{@code fairsync.rejections}<td>counter<td>the tasks that were rejected or have expired; the tag {@code reason} is a
 *       {@link KeyedRejectionException.Reason} in lower case
 *   <tr><td>{@code fairsync.queued}<td>gauge<td>the tasks that have not started
 *   <tr><td>{@code fairsync.running}<td>gauge<td>the tasks that have started and not ended
 *   <tr><td>{@code fairsync.queue.age}<td>time gauge<td>how long the oldest queued task has waited
 * </table>
 *
 * <p><b>The number of meters has a limit, however many keys there are.</b> A key's tag is its {@code toString()}, cut to 200
 * characters, and keys with the same tag are added up. The first 100 tags that are seen keep their meters for good. All further
 * keys count as {@code (other)}, and tasks that have no key as {@code (none)}. A key also counts as {@code (other)} if its text
 * is one of these two, or if asking for its text throws or gives null.
 *
 * <p>The gauges share one {@linkplain KeyedObservable#stats() snapshot} for each scrape, which is at most a second old. A key
 * whose first task is still queued is found by that snapshot, so its meters may first show in the next scrape.
 *
 * <p>A registry does not keep the executor or semaphore from being collected. Any thread may call any method.
 */
public final class KeyedMetrics implements MeterBinder, AutoCloseable {
    private final KeyedObservable source;
    private final Tags tags;
    private final int maxKeys;
    private final Function<Object, String> keyTag;

    private final Lock lock = new ReentrantLock();
    private final IdentityHashMap<MeterRegistry, Binding> bindings = new IdentityHashMap<>();

    /**
     * Makes a binder with the default settings.
     *
     * @param source the executor or semaphore
     * @param name the value of the tag {@code name}, which must tell this source from the others in a registry
     */
    public KeyedMetrics(KeyedObservable source, String name) {
        this(new Builder(source, name));
    }

    private KeyedMetrics(Builder builder) {
        source = builder.source;
        tags = builder.tags.and("name", builder.name);
        maxKeys = builder.maxKeys;
        keyTag = builder.keyTag;
    }

    /**
     * Starts to describe a binder.
     *
     * @param source the executor or semaphore
     * @param name the value of the tag {@code name}, which with the other tags must tell this source from the others in a registry
     * @return a new builder
     */
    public static Builder builder(KeyedObservable source, String name) {
        return new Builder(source, name);
    }

    /**
     * Publishes to a registry from now on, unless this binder does so already. Spring Boot calls this for a binder that is a bean.
     *
     * @param registry the registry
     */
    @Override
    public void bindTo(MeterRegistry registry) {
        Objects.requireNonNull(registry, "registry");
        lock.lock();
        try {
            if (!bindings.containsKey(registry)) {
                Binding binding = new Binding(source, registry, tags, new KeyTags(keyTag, maxKeys));
                binding.open();
                bindings.put(registry, binding);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Stops listening, and removes the meters from every registry. The executor or semaphore goes on. */
    @Override
    public void close() {
        lock.lock();
        try {
            bindings.values().forEach(Binding::close);
            bindings.clear();
        } finally {
            lock.unlock();
        }
    }

    /** The settings of a binder. A builder is for one thread. */
    public static final class Builder {
        private static final List<String> OWN_TAGS = List.of("name", "key", "reason");

        private final KeyedObservable source;
        private final String name;
        private Tags tags = Tags.empty();
        private int maxKeys = 100;
        private Function<Object, String> keyTag = Object::toString;

        private Builder(KeyedObservable source, String name) {
            this.source = Objects.requireNonNull(source, "source");
            this.name = Objects.requireNonNull(name, "name");
        }

        /**
         * Adds tags to every meter. Prometheus needs all the binders of one registry to have tags of the same names.
         *
         * @param tags the tags
         * @return this builder
         * @throws IllegalArgumentException if one is called {@code name}, {@code key} or {@code reason}
         */
        public Builder tags(Iterable<Tag> tags) {
            Tags all = this.tags.and(Objects.requireNonNull(tags, "tags"));
            for (Tag tag : all) {
                if (OWN_TAGS.contains(tag.getKey())) {
                    throw new IllegalArgumentException("the binder sets the tag \"" + tag.getKey() + "\" itself");
                }
            }
            this.tags = all;
            return this;
        }

        /**
         * Limits the values of the tag {@code key}, apart from {@code (other)} and {@code (none)}. Each has ten meters. By
         * default the limit is 100.
         *
         * @param maxKeys the limit; with 0, all keys count as one
         * @return this builder
         * @throws IllegalArgumentException if {@code maxKeys} is negative
         */
        public Builder maxKeys(int maxKeys) {
            if (maxKeys < 0) {
                throw new IllegalArgumentException("the limit on keys must not be negative, but is " + maxKeys);
            }
            this.maxKeys = maxKeys;
            return this;
        }

        /**
         * Sets what gives a key's tag, in place of {@code toString()}. Use it to keep private data out of the metrics, or to add up
         * many tenants, as in {@code keyTag((Tenant tenant) -> tenant.plan().name())}.
         *
         * @param <K> the type of the keys; a key of another type counts as {@code (other)}
         * @param keyTag is called by many threads, for each event, so it should be quick
         * @return this builder
         */
        @SuppressWarnings("unchecked") // KeyTags catches the ClassCastException
        public <K> Builder keyTag(Function<K, String> keyTag) {
            this.keyTag = (Function<Object, String>) Objects.requireNonNull(keyTag, "keyTag");
            return this;
        }

        /**
         * Makes a binder.
         *
         * @return a new binder, which is not yet bound to a registry
         */
        public KeyedMetrics build() {
            return new KeyedMetrics(this);
        }
    }
}
