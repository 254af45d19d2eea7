package io.github.fairsync.collections;

import static io.github.fairsync.testing.Streams.copy;
import static io.github.fairsync.testing.Streams.read;
import static io.github.fairsync.testing.Streams.samples;
import static io.github.fairsync.testing.Streams.withInt;
import static io.github.fairsync.testing.Streams.write;
import static io.github.fairsync.testing.Streams.writeReplacing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.InstanceOfAssertFactories.COLLECTION;

import com.sun.management.ThreadMXBean;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The serialized forms of the map and its set. */
class MapSerialFormTest {
    private final FairMap<Object, Object> map = new FairMap<>(Fairness.bypass(3));

    @Test
    void readsEveryVersionsEntriesAndPolicy() throws Exception {
        map.putAll(Map.of("a", 0, 2, "b"));
        for (FairMap<Object, Object> sample : samples("FairMap", map)) {
            assertThat(sample).isEqualTo(Map.of("a", 0, 2, "b"));
            Stall stall = new Stall();
            Actor.run(() -> sample.compute("c", (key, value) -> {
                stall.here();
                return null;
            }));
            stall.awaitReached();
            Actor<Void> rival = Actor.run(() -> IntStream.rangeClosed(1, 9).forEach(value -> sample.put("c", value)));
            rival.awaitParked();
            FairMap<Object, Object> copy = copy(sample);
            assertThat(copy.put("c", 4)).as("a copy has no line").isNull();
            copy.clear();
            assertThat(write(copy)).isEqualTo(write(new FairMap<>(Fairness.bypass(3))));
            stall.resume();
            rival.join();
        }
    }

    @Test
    void readsEveryVersionsSet() throws Exception {
        Set<Object> set = FairMap.newKeySet();
        set.addAll(List.of("a", 2));
        for (Set<Object> sample : samples("FairMap.newKeySet", set)) {
            assertThat(sample.add("c")).isTrue();
            assertThat(sample).containsExactlyInAnyOrder("a", 2, "c");
        }
    }

    @Test
    void aViewIsReadAsAViewOfItsMap() throws Exception {
        map.put("a", 1);
        List<Object> copies = copy(List.of(map, map.keySet(), map.values(), map.entrySet(), map.keySet(2)));
        @SuppressWarnings("unchecked")
        Set<Object> adding = (Set<Object>) copies.get(4);
        adding.add("b");
        Map<?, ?> copy = (Map<?, ?>) copies.get(0);
        assertThat(copy).isEqualTo(Map.of("a", 1, "b", 2));
        assertThat(copies.get(1)).isEqualTo(Set.of("a", "b"));
        assertThat(copies.get(2)).asInstanceOf(COLLECTION).containsExactlyInAnyOrder(1, 2);
        assertThat(copies.get(3)).isEqualTo(copy.entrySet());
    }

    private static final class Member implements Serializable {
        private static final long serialVersionUID = 1L;

        @SuppressWarnings("serial")
        Collection<?> view;
    }

    @Test
    @SuppressWarnings("UnnecessaryAsync") // the JDK's class is the specification
    void aMemberMayPointBackAtItsView() throws Exception {
        ConcurrentHashMap<Object, Object> jdk = new ConcurrentHashMap<>();
        Member member = new Member();
        jdk.put(member, member);
        map.put(member, member);
        for (Collection<?> view : List.of(jdk.keySet(0), jdk.values(), map.keySet(0), map.keySet(), map.values())) {
            member.view = view;
            Collection<?> copy = copy(view);
            assertThat(((Member) copy.iterator().next()).view).isSameAs(copy);
        }
    }

    @Test
    void theFormHoldsNoHistory() throws Exception {
        byte[] fresh = write(map);
        IntStream.range(0, 100).forEach(key -> map.computeIfAbsent(key, same -> same));
        map.clear();
        assertThat(write(map)).isEqualTo(fresh);
    }

    @Test
    void refusesANullKeyValueOrPolicy() throws Exception {
        map.put("key", "value");
        assertInvalid(writeReplacing(map, part -> part.equals("key") ? null : part), "null");
        assertInvalid(writeReplacing(map, part -> part.equals("value") ? null : part), "null");
        assertInvalid(writeReplacing(map, part -> part instanceof Fairness ? null : part), "policy");
    }

    @Test
    void refusesAFalseSizeWithoutALargeAllocation() throws Exception {
        IntStream.range(0, 555).forEach(key -> map.put("key " + key, "value"));
        byte[] stream = write(map);
        assertInvalid(withInt(stream, 1_110, -2), "size");
        assertInvalid(withInt(stream, 1_110, 1_109), "no value");

        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        assertInvalid(withInt(stream, 1_110, 100_000_000), "size");
        assertInvalid(withInt(stream, 1_110, Integer.MAX_VALUE), "size");
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(10_000_000);
    }

    @Test
    void aMapMayContainItself() throws Exception {
        map.put("self", map);
        FairMap<Object, Object> copy = copy(map);
        assertThat(copy.get("self") == copy).isTrue();
        assertThat(copy.toString()).isEqualTo("{self=(this Map)}");
    }

    @Test
    void aSetThatContainsItselfFailsClearly() throws Exception {
        Set<Object> set = FairMap.newKeySet();
        Object same = set;
        set.add(same);
        assertInvalid(write(set), "still being read");
    }

    @Test
    void aWrappedMapIsNotSerializable() {
        assertThatExceptionOfType(NotSerializableException.class)
                .isThrownBy(() -> write(FairMap.wrap(new ConcurrentHashMap<>())))
                .withMessageContaining("wraps another map");
    }

    /** Reading must not call an override, whose fields are not yet set. */
    @Test
    void aSubclassKeepsItsFields() throws Exception {
        LoggingMap logging = new LoggingMap();
        logging.put("a", "b");
        assertThat(copy(logging)).isEqualTo(Map.of("a", "b"));
        assertThat(copy(logging).log).containsExactly("a");
    }

    private static void assertInvalid(byte[] stream, String reason) {
        assertThatExceptionOfType(InvalidObjectException.class)
                .isThrownBy(() -> read(stream))
                .withMessageContaining(reason);
    }

    @SuppressWarnings("serial")
    private static final class LoggingMap extends FairMap<String, String> {
        final List<String> log = new ArrayList<>();

        @Override
        public String put(String key, String value) {
            log.add(key);
            return super.put(key, value);
        }
    }
}
