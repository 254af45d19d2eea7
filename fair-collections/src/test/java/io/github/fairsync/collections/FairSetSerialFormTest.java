package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Streams;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.Serializable;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@SuppressWarnings("serial")
class FairSetSerialFormTest {
    /** Its name is still null when the set that it refers to is read. */
    private static final class Member implements Comparable<Member>, Serializable {
        final String name;
        final Set<Member> club;

        Member(String name, Set<Member> club) {
            this.name = name;
            this.club = club;
            club.add(this);
        }

        @Override
        public int compareTo(Member other) {
            return name.compareTo(other.name);
        }
    }

    @Test
    void aCopyHasTheElementsTheOrderAndThePolicy() throws Exception {
        FairSet<String> set =
                new FairSet<>(Collections.reverseOrder(), Fairness.bypass(3).withMaxPause(Duration.ofMillis(2)));
        set.addAll(List.of("a", "c"));
        FairSet<String> copy = Streams.copy(set);
        assertThat(StalledMember.callsPast(copy.updates.ring(), () -> copy.add("b")))
                .isEqualTo(3);
        assertThat(copy).containsExactly("c", "b", "a");
    }

    @Test
    void aSetThatContainsItselfIndirectlyIsCopiedFromEitherEnd() throws Exception {
        Set<Member> club = new FairSet<>();
        Member second = new Member("b", club);
        List.of("c", "a").forEach(name -> new Member(name, club));
        for (Set<Member> copy : List.of(Streams.copy(club), Streams.copy(second).club)) {
            assertThat(copy).extracting(member -> member.name).containsExactly("a", "b", "c");
            assertThat(copy).allMatch(member -> member.club == copy && copy.contains(member));
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void aPlugInCopiesASetOfItsOwnClasses() throws Exception {
        String name = PlugInSerialFormTest.PlugIn.class.getName();
        Class<?> plugIn = new ClassLoader(getClass().getClassLoader()) {
            Class<?> define() throws IOException {
                try (InputStream file = getResourceAsStream(name.replace('.', '/') + ".class")) {
                    byte[] bytes = file.readAllBytes();
                    return defineClass(name, bytes, 0, bytes.length);
                }
            }
        }.define();
        Comparator<Object> element =
                (Comparator<Object>) plugIn.getConstructor().newInstance();
        Set<Object> set = new FairSet<>(element);
        set.add(element);

        assertThat((Set<?>) plugIn.getMethod("copy", Object.class).invoke(null, set))
                .singleElement()
                .isInstanceOf(plugIn);
    }

    @Test
    void aLargeSetIsReadInLinearTime() throws Exception {
        Set<Integer> set = new FairSet<>();
        IntStream.range(0, 200_000).forEach(element -> set.add(-element));
        assertThat(Streams.copy(set).toArray()).isEqualTo(set.toArray());
    }

    @Test
    void elementsThatArriveOutOfOrderOrTwiceAreSorted() throws Exception {
        assertThat((Set<?>) Streams.read(abcWith(Map.of("a", "z", "b", "c"))))
                .map(Object::toString)
                .containsExactly("c", "z");
    }

    @Test
    void aStreamThatHoldsNoValidSetIsRefused() throws Exception {
        for (Map<?, ?> damage : List.of(
                Map.of("b", 2),
                Collections.singletonMap("b", null),
                Collections.singletonMap(Fairness.strict(), null),
                Map.of(Fairness.strict(), Fairness.helping()))) {
            byte[] stream = abcWith(damage);
            assertThatThrownBy(() -> Streams.read(stream)).as("%s", damage).isInstanceOf(InvalidObjectException.class);
        }
    }

    @Test
    void aWrappedSetIsNotSerializable() {
        assertThatThrownBy(() -> Streams.write(FairSet.wrap(new ConcurrentSkipListSet<>())))
                .isInstanceOf(NotSerializableException.class);
    }

    private static byte[] abcWith(Map<?, ?> replacements) throws Exception {
        Set<String> set = new FairSet<>();
        set.addAll(List.of("a", "b", "c"));
        return Streams.writeReplacing(set, part -> replacements.containsKey(part) ? replacements.get(part) : part);
    }
}
