package io.github.fairsync.core.internal.sync;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Actor;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

@EnabledForJreRange(min = JRE.JAVA_21)
class SynchronizerVirtualThreadTest {
    /** If each of these threads kept a carrier for its full time, they would take minutes to arrive. */
    @Test
    void onceAWaiterHasLeftItsCarrierTheOthersLeaveTheirs() throws Exception {
        Synchronizer role = new Role(null);
        int threads = 500 * Runtime.getRuntime().availableProcessors();
        CountDownLatch arrived = new CountDownLatch(threads);
        CountDownLatch passed = new CountDownLatch(threads);
        Runnable pass = () -> {
            arrived.countDown();
            role.enter(null);
            role.exit();
            passed.countDown();
        };
        role.enter(null);
        try {
            for (int i = 0; i < threads; i++) {
                Actor.startVirtual(pass);
            }
            assertThat(arrived.await(60, SECONDS)).isTrue();
        } finally {
            role.exit();
        }
        assertThat(passed.await(60, SECONDS)).isTrue();
    }

    /** The thread that has left may hold the sibling's role, as one that enters both ends of a queue does. */
    @Test
    void soDoTheWaitersOfASibling() throws Exception {
        Role first = new Role(null);
        Role sibling = new Role(first);
        first.enter(null);
        sibling.enter(null);
        Thread atSibling = Actor.startVirtual(sibling::pass);
        Actor.awaitTrue("it unmounts", () -> Actor.hasUnmounted(atSibling));

        Thread atFirst = Actor.startVirtual(first::pass);
        Actor.awaitTrue("it unmounts without a nap", () -> {
            assertThat(atFirst.getState()).isNotEqualTo(Thread.State.TIMED_WAITING);
            return Actor.hasUnmounted(atFirst);
        });
        sibling.exit();
        first.exit();
        atSibling.join();
        atFirst.join();
    }

    private static final class Role extends Synchronizer {
        Role(Role sibling) {
            super(sibling);
        }

        @Override
        protected void serve() {}

        void pass() {
            enter(null);
            exit();
        }
    }
}
