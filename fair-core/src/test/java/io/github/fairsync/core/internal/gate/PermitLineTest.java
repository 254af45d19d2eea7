package io.github.fairsync.core.internal.gate;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.waiting.Waiter;
import io.github.fairsync.testing.Actor;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PermitLineTest {
    private final PermitLine line = new PermitLine(new Permits(1, Fairness.strict()), Fairness.strict());

    @Test
    void aTiredServerDoesNotLeaveGrantedThreadsToNobody() {
        List<Request> granted = new ArrayList<>();
        for (int i = 0; i <= Relay.MOST_UNDER_WAY; i++) {
            Request request = new Request(1, false, Waiter.FOREVER);
            request.tryGrant();
            line.relay.add(request);
            granted.add(request);
        }
        line.relay.passOn(new WakeUps(), false);
        for (Request woken : granted.subList(0, granted.size() - 1)) {
            assertThat(line.relay.arrive(woken)).as("it leaves word").isTrue();
        }
        assertThat(line.handOver()).isFalse();

        line.relay.passOn(new WakeUps(), false);
        assertThat(line.handOver()).isTrue();
    }

    @Test
    void underHelpingATimedCallDoesNotWaitForAStalledServer() throws Exception {
        PermitLine stalled = new PermitLine(new Permits(0, Fairness.helping()), Fairness.helping());
        Field server = PermitLine.class.getDeclaredField("server");
        server.setAccessible(true);
        server.setInt(stalled, 1);

        assertThat(Actor.call(() -> stalled.request(1, true, 1_000_000)).join()).isEqualTo(Permits.REFUSED);
    }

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
