package io.github.fairsync.collections;

import com.google.common.collect.testing.SetTestSuiteBuilder;
import com.google.common.collect.testing.TestStringSetGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import io.github.fairsync.collections.nonblocking.HarrisList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import org.jctools.maps.NonBlockingHashMap;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.TestFactory;

/** Runs the contracts on each kind of map and set. */
class MapContractsTest {
    @Nested
    class Strict extends FairMapContract {
        @Override
        <K, V> ConcurrentMap<K, V> newMap() {
            return new FairMap<>();
        }

        @Override
        List<Feature<?>> extraFeatures() {
            return List.of(CollectionFeature.SERIALIZABLE, CollectionFeature.SERIALIZABLE_INCLUDING_VIEWS);
        }
    }

    @Nested
    class WrappedHashMap extends FairMapContract {
        @Override
        <K, V> ConcurrentMap<K, V> newMap() {
            return FairMap.wrap(new ConcurrentHashMap<>());
        }
    }

    @Nested
    class WrappedSkipList extends FairMapContract {
        @Override
        <K, V> ConcurrentMap<K, V> newMap() {
            return FairMap.wrap(new ConcurrentSkipListMap<>());
        }
    }

    @Nested
    class WrappedNonBlockingHashMap extends FairMapContract {
        @Override
        <K, V> ConcurrentMap<K, V> newMap() {
            return FairMap.wrap(new NonBlockingHashMap<>());
        }
    }

    @Nested
    class BareTable extends MapContract {
        @Override
        <K, V> ConcurrentMap<K, V> newMap() {
            return new HarrisHashMap<>();
        }
    }

    @TestFactory
    DynamicNode newKeySet() {
        return setSuite("newKeySet", FairMap::newKeySet, CollectionFeature.SERIALIZABLE);
    }

    @TestFactory
    DynamicNode harrisList() {
        return setSuite("HarrisList", () -> new HarrisList<>(Comparator.naturalOrder()), CollectionFeature.KNOWN_ORDER);
    }

    private static DynamicNode setSuite(String name, Supplier<Set<String>> factory, Feature<?> extraFeature) {
        return GuavaSuites.dynamic(SetTestSuiteBuilder.using(new TestStringSetGenerator() {
                    @Override
                    protected Set<String> create(String[] elements) {
                        Set<String> set = factory.get();
                        Collections.addAll(set, elements);
                        return set;
                    }

                    @Override
                    public List<String> order(List<String> insertionOrder) {
                        return new ArrayList<>(insertionOrder.stream().sorted().toList());
                    }
                })
                .named(name)
                .withFeatures(CollectionSize.ANY, CollectionFeature.GENERAL_PURPOSE, extraFeature)
                .createTestSuite());
    }
}
