package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Makes the same seeded calls on a {@link FairMap} and a {@link ConcurrentHashMap}, and compares all that they do. */
class MapDifferentialTest {
    /** Keys of one class that collide in sixteens, and that their order tells apart only in pairs. */
    private record Ranked(int id) implements Comparable<Ranked> {
        @Override
        public int hashCode() {
            return id / 16;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Ranked ranked && ranked.id == id;
        }

        @Override
        public int compareTo(Ranked other) {
            return Integer.compare(id / 2, other.id / 2);
        }
    }

    /** A map, with the methods that the two classes share but no interface has. */
    private record Subject(
            ConcurrentMap<Object, Integer> map,
            Supplier<Long> mappingCount,
            Function<Integer, Set<Object>> keySet,
            Supplier<Enumeration<Object>> keys,
            Supplier<Enumeration<Integer>> elements,
            Predicate<Object> contains) {
        Subject(FairMap<Object, Integer> map) {
            this(map, map::mappingCount, map::keySet, map::keys, map::elements, map::contains);
        }

        Subject(ConcurrentHashMap<Object, Integer> map) {
            this(map, map::mappingCount, map::keySet, map::keys, map::elements, map::contains);
        }
    }

    @ParameterizedTest
    @CsvSource({"1,3,false", "2,20,false", "3,60,false", "4,200,false", "5,3,true", "6,60,true"})
    void resultsExceptionsAndEffectsAreThoseOfConcurrentHashMap(long seed, int ids, boolean wrapped) {
        Subject ours = new Subject(wrapped ? FairMap.wrap(new ConcurrentHashMap<>()) : new FairMap<Object, Integer>());
        Subject theirs = new Subject(new ConcurrentHashMap<>());
        SplittableRandom random = new SplittableRandom(seed);
        for (int step = 0; step < 4_000; step++) {
            long callSeed = random.nextLong();
            assertThat(new Call(ours, callSeed, ids).outcome())
                    .as("step %d", step)
                    .isEqualTo(new Call(theirs, callSeed, ids).outcome());
            assertThat(contents(ours).equals(contents(theirs)))
                    .as("the contents after step %d", step)
                    .isTrue();
        }
    }

    /** Numbers the keys, since copying ones that collide would take quadratic time. A key that is met twice fails. */
    private static Map<Long, Integer> contents(Subject subject) {
        return subject.map().entrySet().stream()
                .collect(Collectors.toMap(entry -> numberOf(entry.getKey()), Map.Entry::getValue));
    }

    private static long numberOf(Object key) {
        if (key instanceof Ranked ranked) {
            return 4L * ranked.id();
        }
        if (key instanceof List<?> list) {
            return 4L * (Integer) list.get(0) + 1;
        }
        return 4L * ((Number) key).intValue() + (key instanceof Long ? 2 : 3);
    }

    /** One call, with its arguments drawn from a seed. No result depends on the order of iteration. */
    private static final class Call {
        private final Subject subject;
        private final ConcurrentMap<Object, Integer> map;
        private final SplittableRandom random;
        private final int ids;
        private final List<Object> effects = new ArrayList<>();

        Call(Subject subject, long seed, int ids) {
            this.subject = subject;
            this.map = subject.map();
            this.random = new SplittableRandom(seed);
            this.ids = ids;
        }

        List<Object> outcome() {
            int kind = random.nextInt(46);
            Object result;
            try {
                result = kind < 24 ? onMap(kind) : onViews(kind - 24);
            } catch (RuntimeException e) {
                result = e.getClass();
            }
            return Arrays.asList(kind, result, effects, map.size());
        }

        private Object onMap(int kind) {
            return switch (kind) {
                case 0 -> map.get(keyOrNull());
                case 1 -> map.getOrDefault(keyOrNull(), valueOrNull());
                case 2 -> map.containsKey(keyOrNull());
                case 3 -> map.containsValue(valueOrNull());
                case 4 -> map.put(keyOrNull(), valueOrNull());
                case 5 -> map.putIfAbsent(keyOrNull(), valueOrNull());
                case 6 -> map.replace(keyOrNull(), valueOrNull());
                case 7 -> map.replace(keyOrNull(), valueOrNull(), valueOrNull());
                case 8 -> map.remove(keyOrNull());
                case 9 -> map.remove(keyOrNull(), valueOrNull());
                case 10 -> map.compute(keyOrNull(), this::function);
                case 11 -> map.computeIfPresent(keyOrNull(), this::function);
                case 12 -> map.computeIfAbsent(keyOrNull(), key -> function(key, null));
                case 13 -> map.merge(keyOrNull(), valueOrNull(), this::function);
                case 14 -> run(() -> map.replaceAll((key, value) -> (value + 1) % 4));
                case 15 -> run(random.nextInt(8) == 0 ? map::clear : () -> {});
                case 16 -> List.of(map.isEmpty(), map.hashCode(), map.toString().length());
                case 17 -> List.of(map.equals(new HashMap<>(map)), map.equals(someEntries()));
                case 18 ->
                    List.of(subject.mappingCount().get(), subject.contains().test(valueOrNull()));
                case 19 ->
                    List.of(
                            sorted(Collections.list(subject.keys().get())),
                            sorted(Collections.list(subject.elements().get())));
                case 20 -> {
                    List<Object> seen = new ArrayList<>();
                    map.forEach((key, value) -> seen.add(Map.entry(key, value)));
                    yield sorted(seen);
                }
                default -> run(() -> map.putAll(someEntries()));
            };
        }

        @SuppressWarnings({"unchecked", "UndefinedEquals"})
        private Object onViews(int kind) {
            int which = random.nextInt(4);
            Collection<Object> view = (Collection<Object>)
                    List.of(map.keySet(), subject.keySet().apply(value()), map.entrySet(), map.values())
                            .get(which);
            Supplier<Object> element =
                    () -> which < 2 ? key() : which == 2 ? new SimpleEntry<>(key(), value()) : value();
            List<Object> some = IntStream.rangeClosed(0, random.nextInt(5))
                    .mapToObj(index -> element.get())
                    .toList();
            return switch (kind) {
                case 0 -> view.add(element.get());
                case 1 -> view.addAll(some);
                case 2 -> view.contains(element.get());
                case 3 -> view.containsAll(some);
                case 4 -> which < 3 && view.remove(element.get());
                case 5 -> view.removeAll(some);
                case 6 -> view.removeAll(new HashSet<>(some));
                case 7 -> {
                    List<Object> kept = new ArrayList<>(view);
                    kept.removeAll(some);
                    yield view.retainAll(kept);
                }
                case 8 -> view.removeIf(some::contains);
                case 9 -> List.of(view.size(), view.isEmpty(), view.toString().length());
                case 10 -> List.of(sorted(List.of(view.toArray())), sorted(List.of(view.toArray(new Object[0]))));
                case 11 ->
                    List.of(sorted(view.stream().toList()), view.spliterator().characteristics());
                case 12 -> List.of(view.equals(new HashSet<>(view)), which < 3 ? view.hashCode() : 0);
                case 13 -> view.contains(null);
                case 14 -> view.remove(null);
                case 15 -> view.add(null);
                case 16 -> view.removeAll(null);
                case 17 -> view.retainAll(null);
                case 18 -> view.removeIf(null);
                case 19 -> run(() -> view.iterator().remove());
                case 20 -> removeWhileIterating(view.iterator(), some);
                default -> {
                    Object key = key();
                    yield map.entrySet().stream()
                            .filter(entry -> entry.getKey().equals(key))
                            .map(entry -> List.of(entry.setValue(valueOrNull()), entry.toString(), entry.hashCode()))
                            .toList();
                }
            };
        }

        /** Ends with one {@code next} too many. */
        private Object removeWhileIterating(Iterator<Object> iterator, List<Object> unwanted) {
            while (iterator.hasNext()) {
                if (unwanted.contains(iterator.next())) {
                    iterator.remove();
                    try {
                        iterator.remove();
                    } catch (IllegalStateException e) {
                        effects.add("refused");
                    }
                }
            }
            return iterator.next();
        }

        private Integer function(Object first, Object second) {
            effects.add(Arrays.asList(first, second, map.size()));
            if (random.nextInt(8) == 0) {
                throw new ArithmeticException();
            }
            return random.nextInt(4) == 0 ? null : value();
        }

        private Map<Object, Integer> someEntries() {
            Map<Object, Integer> entries = new HashMap<>();
            IntStream.range(0, random.nextInt(ids)).forEach(index -> entries.put(key(), value()));
            return entries;
        }

        private Object key() {
            int id = random.nextInt(ids);
            return switch (random.nextInt(4)) {
                case 0 -> id;
                case 1 -> new Ranked(id);
                case 2 -> id * 0x1_0000_0001L; // all with the hash code 0
                default -> List.of(id, -31 * id - 961); // the same, and without an order
            };
        }

        private Object keyOrNull() {
            return random.nextInt(20) == 0 ? null : key();
        }

        private Integer value() {
            return random.nextInt(ids);
        }

        private Integer valueOrNull() {
            return random.nextInt(20) == 0 ? null : value();
        }

        private static Object run(Runnable call) {
            call.run();
            return "done";
        }

        private static List<String> sorted(List<?> elements) {
            return elements.stream().map(Objects::toString).sorted().toList();
        }
    }
}
