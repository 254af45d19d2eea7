package io.github.fairsync.stress.faults;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Actor.NumberedScript;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.EnumSource.Mode;

/** Real threads, with timed and untimed waits, race with releases and a stream of interrupts. */
class GiveUpRaceTest {
    private static final int THREADS = 6;
    private static final int ROUNDS = Boolean.getBoolean("fairsync.thorough") ? 20_000 : 1_000;

    /** Agrona's queue needs a flag that this JVM lacks. It waits in the same rings as JCTools'. */
    @ParameterizedTest
    @EnumSource(mode = Mode.EXCLUDE, names = "AGRONA_QUEUE")
    void nobodyHangsAndNothingIsLost(Subject subject) throws Exception {
        Door door = Door.of(subject.create());
        AtomicInteger inside = new AtomicInteger();
        race(number -> {
            for (int round = 0; round < ROUNDS; round++) {
                persist(() -> number % 2 == 0 ? door.tryEnter(shortWait()) : enter(door));
                int company = inside.getAndIncrement();
                if (round % 64 == 0) {
                    LockSupport.parkNanos(shortWait()); // makes the others park
                }
                inside.decrementAndGet();
                door.exit();
                assertThat(door.excludes() && company > 0)
                        .as("two threads inside")
                        .isFalse();
            }
        });
        door.checkFree();
    }

    @ParameterizedTest
    @EnumSource(mode = Mode.MATCH_ALL, names = "LOCK.*")
    void noSignalIsLost(Subject subject) {
        Lock lock = (Lock) subject.create();
        Condition free = lock.newCondition();
        boolean[] taken = {false};
        race(number -> {
            for (int round = 0; round < ROUNDS; round++) {
                lock.lock();
                try {
                    while (taken[0]) {
                        attempt(() -> free.await(number % 2 == 0 ? shortWait() : Long.MAX_VALUE, NANOSECONDS));
                    }
                    taken[0] = true;
                } finally {
                    lock.unlock();
                }
                lock.lock();
                try {
                    assertThat(taken[0]).isTrue();
                    taken[0] = false;
                    free.signal();
                } finally {
                    lock.unlock();
                }
            }
        });
    }

    @Test
    void everyElementIsDeliveredOnce() {
        BlockingQueue<Integer> queue = new FairBlockingQueue<>(1);
        int pairs = THREADS / 2;
        AtomicIntegerArray deliveries = new AtomicIntegerArray(pairs * ROUNDS);
        race(number -> {
            for (int round = 0; round < ROUNDS; round++) {
                int element = number * ROUNDS + round;
                long nanos = round % 2 == 0 ? shortWait() : Long.MAX_VALUE;
                if (number < pairs) {
                    persist(() -> queue.offer(element, nanos, NANOSECONDS));
                } else {
                    persist(() -> {
                        Integer received = queue.poll(nanos, NANOSECONDS);
                        return received != null && deliveries.incrementAndGet(received) > 0;
                    });
                }
            }
        });
        assertThat(queue).isEmpty();
        for (int element = 0; element < deliveries.length(); element++) {
            assertThat(deliveries.get(element)).as("deliveries of %d", element).isEqualTo(1);
        }
    }

    private static boolean enter(Door door) throws InterruptedException {
        door.enter();
        return true;
    }

    private static long shortWait() {
        return ThreadLocalRandom.current().nextLong(50_000);
    }

    /** Repeats a call that an interrupt or a time-out may end. */
    private static void persist(Callable<Boolean> call) throws Exception {
        boolean done;
        do {
            done = attempt(call);
        } while (!done);
    }

    private static boolean attempt(Callable<Boolean> call) throws Exception {
        try {
            return call.call();
        } catch (InterruptedException e) {
            return false;
        }
    }

    /** The interrupts stop after a while, since one could end the very wait that a lost wake-up has left. */
    private static void race(NumberedScript script) {
        List<Actor<Void>> actors = new ArrayList<>();
        for (int i = 0; i < THREADS; i++) {
            int number = i;
            actors.add(Actor.run(() -> script.run(number)));
        }
        for (int i = 0; i < ROUNDS && !actors.stream().allMatch(Actor::isDone); i++) {
            actors.get(i % THREADS).thread().interrupt();
            LockSupport.parkNanos(shortWait());
        }
        actors.forEach(Actor::join);
    }
}
