package io.github.fairsync.core.internal.gate;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.waiting.Waiter;
import io.github.fairsync.testing.Actor;
import java.lang.ref.WeakReference;
import org.junit.jupiter.api.Test;

class PermitLineTest {
    private final PermitLine line = new PermitLine(new Permits(1, Fairness.strict()), Fairness.strict());

    @Test
    void aThreadThatWasGrantedOnArrivalIsNotKept() {
        WeakReference<Thread> thread = Actor.call(() -> {
                    assertThat(line.request(1, true, Waiter.FOREVER)).isOne();
                    return new WeakReference<>(Thread.currentThread());
                })
                .join();
        Actor.awaitTrue("the line lets go of the thread", () -> {
            System.gc();
            return thread.refersTo(null);
        });
        assertThat(line.isEmpty()).isTrue();
    }
}
