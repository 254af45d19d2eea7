package io.github.fairsync.core.internal.semaphore;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Actor;
import org.junit.jupiter.api.Test;

class PermitQueueTest {
    @Test
    void underHelpingATimedCallDoesNotWaitForAStalledServer() {
        Permits permits = new Permits(1, Fairness.helping());
        PermitQueue queue = new PermitQueue(permits, Fairness.helping());
        queue.enter(null);
        assertThat(Actor.call(() -> queue.request(1, true, 1_000_000)).join()).isEqualTo(Permits.REFUSED);
        queue.exit();
        assertThat(permits.available()).isOne();
        assertThat(queue.isEmpty()).isTrue();
    }
}
