package io.github.fairsync.core.internal.pause;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.waiting.Waiter;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Fork;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

@EnabledForJreRange(min = JRE.JAVA_21)
class PauseVirtualThreadTest {
    @Test
    void aBusyThreadLetsOneThatHasPausedBackOntoTheOnlyCarrier() throws Exception {
        List<String> options =
                List.of("-Djdk.virtualThreadScheduler.parallelism=1", "-Djdk.virtualThreadScheduler.maxPoolSize=1");

        assertThat(Fork.run(options, Program.class)).contains("came back: true");
    }

    static final class Program {
        public static void main(String[] arguments) throws Exception {
            Congestion congestion = new Congestion(Fairness.strict().withMaxPause(Duration.ofDays(1)));
            CountDownLatch busy = new CountDownLatch(1);
            CountDownLatch back = new CountDownLatch(1);
            Runnable pauses = () -> {
                while (busy.getCount() > 0) {
                    congestion.fallingAsleep(); // stands for a rival, which never wakes
                    congestion.wokeUp(congestion.fallingAsleep());
                    congestion.afterCall(Waiter.FOREVER);
                }
                back.countDown();
            };
            Runnable neverWaits = () -> {
                busy.countDown();
                while (back.getCount() > 0) {
                    congestion.afterCall(Waiter.FOREVER);
                }
            };
            Actor.startVirtual(pauses);
            Actor.startVirtual(neverWaits);
            System.out.println("came back: " + back.await(30, TimeUnit.SECONDS));
        }
    }
}
