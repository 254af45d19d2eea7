package io.github.fairsync.core.internal.sync;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

@EnabledForJreRange(min = JRE.JAVA_21)
class SynchronizerVirtualThreadTest {
    /** If each of these threads kept a carrier for its full time, they would take minutes to arrive. */
    @Test
    void onceAWaiterHasLeftItsCarrierTheOthersLeaveTheirs() throws Exception {
        Synchronizer role = new Synchronizer() {
            @Override
            protected void serve() {}
        };
        int threads = 500 * Runtime.getRuntime().availableProcessors();
        CountDownLatch arrived = new CountDownLatch(threads);
        CountDownLatch passed = new CountDownLatch(threads);
        Runnable pass = () -> {
            arrived.countDown();
            role.enter(null);
            role.exit();
            passed.countDown();
        };
        Method start = Thread.class.getMethod("startVirtualThread", Runnable.class);
        role.enter(null);
        try {
            for (int i = 0; i < threads; i++) {
                start.invoke(null, pass);
            }
            assertThat(arrived.await(60, SECONDS)).isTrue();
        } finally {
            role.exit();
        }
        assertThat(passed.await(60, SECONDS)).isTrue();
    }
}
