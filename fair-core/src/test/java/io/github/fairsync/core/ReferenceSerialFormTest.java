package io.github.fairsync.core;

import static io.github.fairsync.testing.Streams.copy;
import static io.github.fairsync.testing.Streams.read;
import static io.github.fairsync.testing.Streams.samples;
import static io.github.fairsync.testing.Streams.writeReplacing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReferenceSerialFormTest {
    @Test
    void readsEveryVersionsValueAndBound() throws Exception {
        for (FairReference<Integer> sample : samples("FairReference", new FairReference<>(42, Fairness.bypass(3)))) {
            assertThat(sample.get()).isEqualTo(42);
            Stall stall = new Stall();
            Actor.run(() -> sample.updateAndGet(value -> {
                if (value == 42) {
                    stall.here();
                }
                return value;
            }));
            stall.awaitReached();
            Actor<Void> rival = Actor.run(() -> IntStream.rangeClosed(1, 9).forEach(sample::set));
            rival.awaitParked();
            assertThat(sample.get()).isEqualTo(3);
            assertThat(copy(sample).getAndSet(4)).as("a copy has no ring state").isEqualTo(3);
            stall.resume();
            rival.join();
        }
    }

    @Test
    void theValueMayBeNullOrTheReferenceItself() throws Exception {
        FairReference<Object> reference = new FairReference<>();
        assertThat(copy(reference).get()).isNull();
        reference.set(reference);
        FairReference<Object> copy = copy(reference);
        assertThat(copy.get() == copy).isTrue();
    }

    @Test
    void aValueMayWriteToItsReferenceAsItIsRead() throws Exception {
        FairReference<Object> reference = new FairReference<>(null, Fairness.bypass(3));
        reference.set(new Meddler(reference));

        FairReference<Object> copy = copy(reference);
        assertThat(copy.getAndSet("next"))
                .isInstanceOfSatisfying(
                        Meddler.class, value -> assertThat(value.owner).isSameAs(copy));
    }

    @SuppressWarnings("serial")
    private static final class Meddler implements Serializable {
        final FairReference<Object> owner;

        Meddler(FairReference<Object> owner) {
            this.owner = owner;
        }

        @Serial
        private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
            in.defaultReadObject();
            owner.set(this);
            owner.updateAndGet(value -> value);
        }
    }

    @Test
    void refusesANullPolicy() throws Exception {
        byte[] stream = writeReplacing(new FairReference<>("a"), part -> part instanceof Fairness ? null : part);
        assertThatExceptionOfType(InvalidObjectException.class)
                .isThrownBy(() -> read(stream))
                .withMessageContaining("policy");
    }

    @Test
    void aSubclassKeepsItsFields() throws Exception {
        LabelledReference copy = copy(new LabelledReference("label"));
        assertThat(copy.label).isEqualTo("label");
        assertThat(copy.getAndSet("other")).isEqualTo("value");
    }

    @SuppressWarnings("serial")
    private static final class LabelledReference extends FairReference<String> {
        final String label;

        LabelledReference(String label) {
            super("value");
            this.label = label;
        }
    }
}
