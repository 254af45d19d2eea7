package io.github.fairsync.core.internal.nesting;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Actor;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class NestedWaitTest {
    /** More than there are shared records, so that some are guests. */
    private static final int THREADS = 300;

    private final Phaser all = new Phaser(THREADS);

    @Test
    void threadsThatAreInCallsAtOnceEachHaveTheirOwnRecord() {
        Set<Caller> records = ConcurrentHashMap.newKeySet();
        Actor.runAll(THREADS, number -> {
            Caller caller = Caller.enter();
            records.add(caller);
            all.arriveAndAwaitAdvance();
            Caller again = Caller.enter();
            again.exit();
            assertThat(again).isSameAs(caller).isSameAs(Caller.current());
            caller.exit();
            assertThat(Caller.current()).isNull();
        });
        assertThat(records).hasSize(THREADS);
    }

    @Test
    void aWaitPaysNothingForTheOthersThatWantTheSameLock() {
        AtomicInteger lookups = new AtomicInteger();
        Caller holder = Caller.enter();
        try {
            Actor.runAll(THREADS, number -> {
                Caller caller = Caller.enter();
                NestedWait wait = waitFor(caller, () -> {
                    lookups.incrementAndGet();
                    return holder;
                });
                all.arriveAndAwaitAdvance();
                wait.finish();
                caller.exit();
                assertThat(wait.isCalledOff()).isFalse();
            });
        } finally {
            holder.exit();
        }
        assertThat(lookups).hasValue(THREADS);
    }

    @Test
    void aLockThatIsReleasedDuringTheSearchMakesNoCycle() {
        Caller own = Caller.enter();
        Phaser steps = new Phaser(2);
        List<Caller> others = new ArrayList<>();
        Actor<Boolean> other = Actor.call(() -> {
            Caller caller = Caller.enter();
            others.add(caller);
            NestedWait wait = waitFor(caller, () -> own);
            steps.arriveAndAwaitAdvance();
            steps.arriveAndAwaitAdvance();
            wait.finish();
            caller.exit();
            return wait.isCalledOff();
        });
        steps.arriveAndAwaitAdvance();
        NestedWait wait = waitFor(own, () -> others.isEmpty() ? null : others.remove(0));
        steps.arriveAndAwaitAdvance();
        wait.finish();
        own.exit();
        assertThat(List.of(wait.isCalledOff(), other.join())).containsOnly(false);
    }

    private static NestedWait waitFor(Caller caller, NestedWait.Exclusive lock) {
        NestedWait wait = new NestedWait(caller, lock, true);
        wait.isCalledOff(); // as before a park
        return wait;
    }
}
