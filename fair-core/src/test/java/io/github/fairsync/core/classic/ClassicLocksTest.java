package io.github.fairsync.core.classic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ClassicLocksTest {
    @SuppressWarnings("ImmutableEnumChecker") // the factories have no state
    enum Kind {
        TEST_AND_SET(ClassicLocks::testAndSet, true),
        ONE_BIT(ClassicLocks::oneBit, false),
        FAIR_TEST_AND_SET(ClassicLocks::fairTestAndSet, false),
        FAIR_ONE_BIT(ClassicLocks::fairOneBit, false),
        ANDERSON(ClassicLocks::anderson, false),
        CHEN_HUANG(ClassicLocks::chenHuang, false),
        LRU(ClassicLocks::lru, false),
        BOUNDED_LRU(ClassicLocks::boundedLru, false),
        PETERSON(threads -> ClassicLocks.peterson(), true),
        FILTER(ClassicLocks::filter, true),
        BAKERY(ClassicLocks::bakery, true),
        TOURNAMENT(ClassicLocks::tournament, true);

        private final IntFunction<Lock> factory;
        private final boolean canGiveUp;

        Kind(IntFunction<Lock> factory, boolean canGiveUp) {
            this.factory = factory;
            this.canGiveUp = canGiveUp;
        }

        Lock create(int threads) {
            return factory.apply(threads);
        }

        int crowd() {
            return this == PETERSON ? 2 : Crowd.SIZE;
        }
    }

    /** Guarded by the lock under test, and by nothing else. */
    private long count;

    static List<Kind> abortable() {
        return Arrays.stream(Kind.values()).filter(kind -> kind.canGiveUp).toList();
    }

    static List<Kind> notAbortable() {
        return Arrays.stream(Kind.values()).filter(kind -> !kind.canGiveUp).toList();
    }

    private static void holding(Lock lock, Runnable action) {
        lock.lock();
        try {
            action.run();
        } finally {
            lock.unlock();
        }
    }

    private void increment() {
        long before = count;
        Thread.onSpinWait();
        count = before + 1;
    }

    private void assertWorks(Lock lock) {
        long before = count;
        Actor.runAll(2, number -> holding(lock, this::increment));
        assertThat(count).isEqualTo(before + 2);
    }

    /** Runs an action while another thread holds the lock. */
    private static void whileHeld(Lock lock, Actor.Script action) throws Exception {
        Stall stall = new Stall();
        Actor<Void> holder = Actor.run(() -> holding(lock, stall::here));
        stall.awaitReached();
        action.run();
        stall.resume();
        holder.join();
    }

    @ParameterizedTest
    @EnumSource
    void excludesWithMoreThreadsThanCores(Kind kind) {
        Lock lock = kind.create(kind.crowd());

        long rounds = Crowd.repeat(kind.crowd(), number -> holding(lock, this::increment));

        assertThat(count).isEqualTo(rounds);
    }

    @ParameterizedTest
    @MethodSource("abortable")
    void excludesWhileWaitersGiveUp(Kind kind) {
        Lock lock = kind.create(kind.crowd());
        AtomicLong acquired = new AtomicLong();

        Crowd.repeat(kind.crowd(), number -> {
            if (number == 0 ? lock.tryLock(1, TimeUnit.DAYS) : lock.tryLock(number - 1, TimeUnit.MICROSECONDS)) {
                increment();
                lock.unlock();
                acquired.incrementAndGet();
            }
        });

        assertThat(count).isPositive().isEqualTo(acquired.get());
    }

    @ParameterizedTest
    @EnumSource
    void servesManyMoreShortLivedThreadsThanItHasSlots(Kind kind) {
        Lock lock = kind.create(2);
        for (int pair = 0; pair < 10; pair++) {
            assertWorks(lock);
        }
    }

    @ParameterizedTest
    @EnumSource
    void worksWithOneSlot(Kind kind) {
        Lock lock = kind.create(1);
        for (int round = 0; round < 5; round++) {
            holding(lock, this::increment);
        }
        assertThat(count).isEqualTo(5);
    }

    @ParameterizedTest
    @EnumSource
    void refusesOneThreadTooManyAndGoesOnWorking(Kind kind) throws Exception {
        Lock lock = kind.create(2);
        List<Actor<Void>> waiters = new ArrayList<>();
        whileHeld(lock, () -> {
            waiters.add(Actor.run(() -> holding(lock, this::increment)).awaitParked());
            assertThatIllegalStateException().isThrownBy(lock::lock).withMessageContaining("too many threads");
        });
        waiters.forEach(Actor::join);
        assertWorks(lock);
    }

    @ParameterizedTest
    @EnumSource
    void refusesReentryAndGoesOnWorking(Kind kind) {
        Lock lock = kind.create(2);
        holding(
                lock,
                () -> assertThatIllegalStateException().isThrownBy(lock::lock).withMessageContaining("not reentrant"));
        assertWorks(lock);
    }

    @ParameterizedTest
    @EnumSource
    void refusesAnUnlockByANonOwnerAndGoesOnWorking(Kind kind) throws Exception {
        Lock lock = kind.create(2);
        assertThatThrownBy(lock::unlock).isInstanceOf(IllegalMonitorStateException.class);
        whileHeld(lock, () -> assertThatThrownBy(lock::unlock).isInstanceOf(IllegalMonitorStateException.class));
        assertWorks(lock);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "PETERSON")
    void refusesABadSize(Kind kind) {
        for (int size : new int[] {0, -1, Integer.MAX_VALUE}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> kind.create(size))
                    .withMessageStartingWith("threads must be from 1");
        }
    }

    @ParameterizedTest
    @EnumSource
    void anInterruptNeitherEndsLockNorIsLost(Kind kind) throws Exception {
        Lock lock = kind.create(2);
        List<Actor<Boolean>> waiters = new ArrayList<>();
        whileHeld(
                lock,
                () -> waiters.add(Actor.call(() -> {
                            Thread.currentThread().interrupt();
                            holding(lock, this::increment);
                            return Thread.interrupted();
                        })
                        .awaitParked()));

        assertThat(waiters.get(0).join()).isTrue();
    }

    @ParameterizedTest
    @MethodSource("abortable")
    void aWaiterThatGivesUpLeavesNoTrace(Kind kind) throws Exception {
        Lock lock = kind.create(2);
        whileHeld(lock, () -> {
            assertThat(lock.tryLock()).isFalse();
            assertThat(lock.tryLock(Long.MIN_VALUE, TimeUnit.NANOSECONDS)).isFalse();
            long start = System.nanoTime();
            assertThat(lock.tryLock(2, TimeUnit.MILLISECONDS)).isFalse();
            assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(2_000_000);
            Actor<Void> waiter = Actor.run(lock::lockInterruptibly).awaitParked();
            waiter.thread().interrupt();
            assertThat(waiter.failure()).isInstanceOf(InterruptedException.class);
        });

        Thread.currentThread().interrupt();
        assertThatThrownBy(lock::lockInterruptibly).isInstanceOf(InterruptedException.class);
        assertThat(lock.tryLock()).isTrue();
        lock.unlock();
        assertWorks(lock);
    }

    @ParameterizedTest
    @MethodSource("notAbortable")
    void saysWhyItCannotGiveUp(Kind kind) {
        Lock lock = kind.create(2);
        for (Actor.Script call :
                List.<Actor.Script>of(lock::tryLock, lock::lockInterruptibly, () -> lock.tryLock(1, TimeUnit.DAYS))) {
            assertThatThrownBy(call::run)
                    .isInstanceOf(UnsupportedOperationException.class)
                    .hasMessageContaining("gave up its wait");
        }
        assertWorks(lock);
    }

    @Test
    void saysWhyItHasNoConditions() {
        assertThatThrownBy(ClassicLocks.peterson()::newCondition)
                .isInstanceOf(UnsupportedOperationException.class)
                .hasMessageContaining("no queue of waiters");
    }

    @Test
    void bakeryServesInOrderOfArrival() throws Exception {
        Lock lock = ClassicLocks.bakery(5);
        List<Integer> served = new ArrayList<>();
        List<Actor<Void>> waiters = new ArrayList<>();
        whileHeld(lock, () -> {
            Actor<Void> quitter = Actor.run(lock::lockInterruptibly).awaitParked();
            for (int number : List.of(0, 1, 2, 3)) {
                waiters.add(
                        Actor.run(() -> holding(lock, () -> served.add(number))).awaitParked());
                if (number == 1) { // frees a lower slot, so that slots are not in order of arrival
                    quitter.thread().interrupt();
                    assertThat(quitter.failure()).isInstanceOf(InterruptedException.class);
                }
            }
        });
        waiters.forEach(Actor::join);

        assertThat(served).containsExactly(0, 1, 2, 3);
    }

    @Test
    void andersonServesInOrderOfArrivalWhereverInItsCircleThatBegins() throws Exception {
        Lock lock = ClassicLocks.anderson(5);
        for (int round = 0; round < 5; round++) {
            List<Integer> served = new ArrayList<>();
            List<Actor<Void>> waiters = new ArrayList<>();
            whileHeld(lock, () -> {
                for (int number : List.of(0, 1, 2)) {
                    waiters.add(Actor.run(() -> holding(lock, () -> served.add(number)))
                            .awaitParked());
                }
            });
            waiters.forEach(Actor::join);

            assertThat(served).containsExactly(0, 1, 2);
        }
    }

    /** The waiter is asleep when the holder comes back, so without a bound the holder would pass it many times. */
    @ParameterizedTest
    @CsvSource({
        "FAIR_TEST_AND_SET, 1",
        "FAIR_ONE_BIT, 1",
        "ANDERSON, 0",
        "CHEN_HUANG, 0",
        "LRU, 1",
        "BOUNDED_LRU, 2",
        "PETERSON, 0",
        "BAKERY, 0"
    })
    void aHolderThatKeepsComingBackPassesAWaiterNoMoreThanTheBound(Kind kind, int bound) {
        for (int round = 0; round < 10; round++) {
            Lock lock = kind.create(2);
            AtomicInteger passes = new AtomicInteger();
            AtomicInteger passesBeforeWaiter = new AtomicInteger();
            List<Actor<Void>> waiters = new ArrayList<>();
            holding(
                    lock,
                    () -> waiters.add(Actor.run(() -> holding(lock, () -> passesBeforeWaiter.set(passes.get())))
                            .awaitParked()));
            for (int pass = 0; pass <= bound; pass++) {
                holding(lock, passes::incrementAndGet);
            }
            waiters.forEach(Actor::join);

            assertThat(passesBeforeWaiter).hasValueLessThanOrEqualTo(bound);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"LRU", "BOUNDED_LRU"})
    void lruRemembersThreadsBetweenPassagesAndServesTheLeastRecentFirst(Kind kind) throws Exception {
        Lock lock = kind.create(4);
        List<Integer> served = new ArrayList<>();
        List<Stall> stalls = List.of(new Stall(), new Stall(), new Stall());
        List<Actor<Void>> users = new ArrayList<>();
        for (int number : List.of(0, 1, 2)) {
            users.add(Actor.run(() -> {
                holding(lock, this::increment);
                stalls.get(number).here();
                holding(lock, () -> served.add(number));
            }));
            stalls.get(number).awaitReached();
        }
        whileHeld(lock, () -> {
            for (int number : List.of(2, 0, 1)) {
                stalls.get(number).resume();
                users.get(number).awaitParked();
            }
        });
        users.forEach(Actor::join);

        assertThat(served).containsExactly(0, 1, 2);
    }

    @Test
    void exclusionAdmitsItsPermitsAndNoMore() throws Exception {
        Lock lock = ClassicLocks.exclusion(4, 2);
        whileHeld(lock, () -> {
            whileHeld(lock, () -> assertThat(lock.tryLock()).isFalse());
            assertThat(lock.tryLock()).isTrue();
            lock.unlock();
        });
    }

    @Test
    void exclusionServesACrowdPastAHolderThatHasHalted() throws Exception {
        Lock lock = ClassicLocks.exclusion(Crowd.SIZE + 1, 3);
        AtomicInteger inside = new AtomicInteger();
        whileHeld(
                lock,
                () -> Crowd.repeat(
                        Crowd.SIZE,
                        number -> holding(lock, () -> {
                            assertThat(inside.incrementAndGet()).isLessThanOrEqualTo(2);
                            inside.decrementAndGet();
                        })));
    }

    @Test
    void exclusionRefusesBadPermits() {
        for (int permits : new int[] {0, 4}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> ClassicLocks.exclusion(3, permits))
                    .withMessageStartingWith("permits must be from 1 to 3");
        }
    }
}
