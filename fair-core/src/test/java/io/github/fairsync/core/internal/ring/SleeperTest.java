package io.github.fairsync.core.internal.ring;

import static io.github.fairsync.core.internal.ring.WordRing.BLOCK;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.internal.waiting.Waiter;
import io.github.fairsync.testing.Actor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SleeperTest {
    /** From the bottom of the stack to its top. */
    private final List<Actor<Void>> threads = new ArrayList<>();

    private volatile Sleeper top;
    private volatile boolean enabled;

    @Test
    void leadersWakeTheirBlocksAndLeaveTheTopToTheWaker() {
        stack(3 * BLOCK + 5, Sleeper::helpToWake);
        enabled = true;
        top.wakeLeaders();

        threads.subList(0, 3 * BLOCK).forEach(Actor::join);
        assertThat(threads.subList(3 * BLOCK, threads.size())).noneMatch(Actor::isDone);
        top.wakeStack();
        threads.forEach(Actor::join);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, BLOCK, 2 * BLOCK + 1})
    void theWakerNeedsNoLeader(int depth) {
        stack(depth, sleeper -> {});
        enabled = true;
        top.wakeStack();

        threads.forEach(Actor::join);
        for (Sleeper sleeper = top; sleeper != null; sleeper = sleeper.below) {
            assertThat(sleeper.stacked).isFalse();
        }
    }

    private void stack(int depth, Consumer<Sleeper> onceEnabled) {
        while (threads.size() < depth) {
            threads.add(Actor.run(() -> sleep(onceEnabled)).awaitParked());
        }
    }

    private void sleep(Consumer<Sleeper> onceEnabled) {
        Sleeper sleeper = new Sleeper(false, Waiter.FOREVER);
        sleeper.stacked = true;
        sleeper.below = top;
        sleeper.depth = top == null ? 1 : top.depth + 1;
        top = sleeper;
        while (!enabled) {
            sleeper.pause(this, null);
        }
        onceEnabled.accept(sleeper);
        sleeper.finish();
    }
}
