package io.github.fairsync.collections;

import static io.github.fairsync.collections.KeyedThreadPool.options;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.github.fairsync.collections.KeyedRejectionException.Reason;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What every keyed executor does. A task's key is the first letter of its name. */
abstract class KeyedExecutorContract {
    final Stall stall = new Stall();
    final Queue<String> ran = new ConcurrentLinkedQueue<>();
    final RecordingListener listener = new RecordingListener();
    KeyedExecutorService executor;

    private record Tenant(String name, int limit) {}

    abstract KeyedExecutorService create(int threads, KeyedThreadPool.Options options);

    @AfterEach
    void stopTheExecutor() throws Exception {
        stall.resume();
        executor.shutdownNow();
        assertThat(executor.awaitTermination(60, SECONDS)).isTrue();
    }

    void startWithItsOnlyThreadBusy(KeyedThreadPool.Options options) {
        executor = create(1, options);
        executor.execute(stall::here);
        stall.awaitReached();
        executor.addListener(listener);
    }

    void execute(String names) {
        List.of(names.split(" "))
                .forEach(name -> executor.forKey(name.substring(0, 1)).execute(() -> ran.add(name)));
    }

    String runTheRest() throws InterruptedException {
        stall.resume();
        executor.shutdown();
        assertThat(executor.awaitTermination(60, SECONDS)).isTrue();
        return String.join(" ", ran);
    }

    private Reason reasonFor(String name) {
        KeyedRejectionException rejection = catchThrowableOfType(KeyedRejectionException.class, () -> execute(name));
        assertThat(rejection.key()).isEqualTo(name.substring(0, 1));
        return rejection.reason();
    }

    /** With its weight, no delay of the quick key costs as much as the time for which the slow one has run. */
    @Test
    void byDefaultAKeyIsChargedTheTimeOfItsTasks() throws Exception {
        executor = create(1, options().weights(key -> key.equals("b") ? 1_000_000 : 1));
        executor.forKey("a").execute(stall::here);
        stall.awaitReached();
        execute("b1 a1 a2 b2 b3");
        Actor.awaitTrue(
                "time passes", () -> executor.stats().keys().get("b").oldest().toMillis() > 5);
        assertThat(runTheRest()).isEqualTo("b1 b2 b3 a1 a2");
    }

    @Test
    void aHigherPriorityIsServedFirst() throws Exception {
        startWithItsOnlyThreadBusy(options().priorities(key -> key.equals("h") ? 9 : 0));
        execute("a1 a2 h1 h2 h3");
        assertThat(runTheRest()).isEqualTo("h1 h2 h3 a1 a2");
    }

    @Test
    void limitsAreFunctionsOfTheUsersOwnKeysAndMayChange() {
        AtomicInteger factor = new AtomicInteger(1);
        executor = create(
                8,
                options()
                        .weights(Tenant::limit)
                        .capacityPerKey((Tenant tenant) -> tenant.limit() * factor.get())
                        .workersPerKey((Tenant tenant) -> tenant.limit() * factor.get()));
        Tenant tenant = new Tenant("acme", 2);
        CompletableFuture<Void> gate = new CompletableFuture<>();
        try {
            executor.execute(() -> {}); // no function is asked about a task that has no key
            IntStream.range(0, 4).forEach(task -> executor.forKey(tenant).execute(gate::join));
            assertThatThrownBy(() -> executor.forKey(tenant).execute(gate::join))
                    .hasMessageContaining("its lane");
            assertThat(executor.stats().keys().get(tenant).running()).isEqualTo(2);
            factor.set(3);
            executor.forKey(tenant).execute(gate::join);
            Actor.awaitTrue("all run", () -> executor.stats().keys().get(tenant).running() == 5);
        } finally {
            gate.complete(null);
        }
    }

    @Test
    void badInputReachesTheSubmitterAndChangesNothing() {
        executor = create(
                1,
                options()
                        .weights((String key) -> key.equals("w") ? 0 : Math.floorDiv(1, key.equals("x") ? 0 : 1))
                        .capacityPerKey(key -> key.equals("c") ? 0 : 1)
                        .workersPerKey(key -> key.equals("l") ? -1 : 1)
                        .priorities(key -> key.equals("p") ? 10 : key.equals("n") ? -1 : 0));
        for (String name : List.of("w", "c", "l", "p", "n")) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> execute(name))
                    .withMessageEndingWith("for key " + name);
        }
        assertThatThrownBy(() -> execute("x")).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> executor.forKey(7).execute(() -> {}))
                .isInstanceOf(ClassCastException.class)
                .hasMessageContainingAll("weight function", "key 7", "java.lang.Integer", "java.lang.String");
        assertThatIllegalArgumentException().isThrownBy(() -> options().maxQueueTime(Duration.ZERO));
        assertThat(executor.stats())
                .isEqualTo(new KeyedStats(0, 0, 0, 0, 0, Map.of(), new KeyedStats.Lane(0, 0, Duration.ZERO)));
    }

    @Test
    void aKeyBelowItsPartIsAdmittedToAFullQueueAndRejectionsSayWhy() throws Exception {
        startWithItsOnlyThreadBusy(options().capacity(4).capacityPerKey(key -> key.equals("c") ? 1 : 9));
        execute("a1 a2 a3 a4");
        assertThat(reasonFor("a5")).isEqualTo(Reason.POOL_FULL);
        execute("b1 b2 c1");
        assertThat(reasonFor("b3")).isEqualTo(Reason.POOL_FULL);
        assertThat(reasonFor("c2")).isEqualTo(Reason.LANE_FULL);
        assertThat(runTheRest().split(" ")).hasSize(7);
        assertThat(reasonFor("d1")).isEqualTo(Reason.SHUT_DOWN);
        assertThat(executor.stats().rejected()).isEqualTo(4);
        assertThat(listener.heard).contains("rejected a POOL_FULL", "rejected c LANE_FULL", "rejected d SHUT_DOWN");
    }

    @Test
    void tasksExpireThoughEveryThreadIsStuck() throws Exception {
        Queue<KeyedRejectionException> handled = new ConcurrentLinkedQueue<>();
        startWithItsOnlyThreadBusy(options()
                .maxQueueTime(Duration.ofMillis(200))
                .onRejection((task, rejection) -> handled.add(rejection)));
        Future<?> future = executor.forKey("a").submit(() -> ran.add("a1"));
        execute("b1");
        CompletableFuture<Integer> step = CompletableFuture.supplyAsync(() -> 1, executor.forKey("c"));
        assertThatThrownBy(future::get)
                .cause()
                .isInstanceOfSatisfying(
                        KeyedRejectionException.class,
                        e -> assertThat(e.reason()).isEqualTo(Reason.EXPIRED));
        Actor.awaitTrue("the handler has the plain task", () -> !handled.isEmpty());
        assertThat(listener.waited).isGreaterThanOrEqualTo(MILLISECONDS.toNanos(200));
        assertThat(runTheRest()).isEmpty();
        assertThat(step).as("nothing but running a step completes it").isCompletedWithValue(1);
        assertThat(handled).singleElement().matches(e -> "b".equals(e.key()) && e.reason() == Reason.EXPIRED);
        assertThat(listener.heard).containsOnlyOnce("expired a", "expired b");
        assertThat(executor.stats().expired()).isEqualTo(2);
    }

    @Test
    void theExecutorDoesNotTerminateBeforeItsHandlerHasHadAnExpiredTask() throws Exception {
        Stall handler = new Stall();
        startWithItsOnlyThreadBusy(
                options().maxQueueTime(Duration.ofMillis(200)).onRejection((task, rejection) -> handler.here()));
        execute("a1");
        handler.awaitReached();
        stall.resume();
        executor.shutdown();
        boolean early = executor.awaitTermination(20, MILLISECONDS);
        handler.resume();
        assertThat(early).isFalse();
        assertThat(runTheRest()).isEmpty();
    }

    @Test
    void statisticsAndListenersTellWhoWaitsAndForHowLong() throws Exception {
        startWithItsOnlyThreadBusy(options().countTasks());
        long before = System.nanoTime();
        execute("a1 a2");
        Actor.awaitTrue(
                "time passes", () -> executor.stats().keys().get("a").oldest().toMillis() >= 5);
        KeyedStats stats = executor.stats();
        runTheRest();
        assertThat(List.of(stats.queued(), stats.running(), stats.unkeyed().running()))
                .containsExactly(2, 1, 1);
        assertThat(stats.keys()).containsOnlyKeys("a").isUnmodifiable();
        assertThat(stats.keys().get("a").queued()).isEqualTo(2);
        assertThat(listener.heard).containsExactly("ended null", "started a", "ended a", "started a", "ended a");
        assertThat(listener.waited).isPositive();
        assertThat(listener.ran).isBetween(1L, System.nanoTime() - before - listener.waited);
        assertThat(executor.stats().completed()).isEqualTo(3);
        assertThat(executor.stats().keys()).isEmpty();
    }

    @Test
    void aListenerMayUseTheExecutorOrThrow() throws Exception {
        Logger log = Logger.getLogger(KeyedListener.class.getName());
        log.setLevel(Level.OFF);
        RecordingListener removed = new RecordingListener();
        executor = create(
                1,
                options()
                        .listener(removed)
                        .listener(new KeyedListener() {
                            @Override
                            public void started(Object key, long waitedNanos) {
                                ran.add("running " + executor.stats().running());
                                throw new AssertionError();
                            }
                        })
                        .listener(listener));
        executor.removeListener(removed);
        execute("a1");
        assertThat(runTheRest()).isEqualTo("running 1 a1");
        assertThat(listener.heard).containsExactly("started a", "ended a");
        assertThat(removed.heard).isEmpty();
        log.setLevel(null);
    }

    @Test
    void theKeyAndTheContextFollowATaskFromItsSubmitter() throws Exception {
        ThreadLocal<String> tenant = new ThreadLocal<>();
        startWithItsOnlyThreadBusy(options().keyFrom(tenant::get).decorator(task -> {
            String submitters = tenant.get();
            return () -> {
                tenant.set(submitters);
                task.run();
            };
        }));
        tenant.set("acme");
        Future<String> seen = executor.submit(tenant::get);
        execute("b1");
        assertThat(executor.stats().keys()).containsOnlyKeys("acme", "b");
        runTheRest();
        assertThat(seen.get()).isEqualTo("acme");
    }

    @Test
    void shutdownNowTellsEachTasksKeyAndGivesItUndecorated() {
        startWithItsOnlyThreadBusy(options().decorator(task -> () -> task.run()));
        Runnable task = () -> {};
        List.of(executor.forKey("a"), executor.forKey("b"), executor.forKey("a"), executor)
                .forEach(view -> view.execute(task));
        assertThat(executor.shutdownNowByKey())
                .hasSize(3)
                .containsEntry("a", List.of(task, task))
                .containsEntry("b", List.of(task))
                .containsEntry(null, List.of(task));
        assertThat(executor.isShutdown()).isTrue();
    }

    @Test
    void closingAViewClosesOnlyThatView() throws Exception {
        startWithItsOnlyThreadBusy(options().capacityPerKey(1).waitWhenFull());
        ExecutorService view = executor.forKey("a");
        view.execute(() -> ran.add("a1"));
        Actor<Void> refused =
                Actor.run(() -> view.execute(() -> ran.add("refused"))).awaitParked();
        Actor<Void> other = Actor.run(() -> execute("a2")).awaitParked();
        view.shutdown();
        assertThat(refused.failure()).isInstanceOf(KeyedRejectionException.class);
        assertThat(List.of(view.isShutdown(), view.isTerminated(), executor.isShutdown()))
                .containsExactly(true, false, false);
        Actor<Boolean> closer =
                Actor.call(() -> view.awaitTermination(60, SECONDS)).awaitParked();
        stall.resume();
        assertThat(closer.join()).isTrue();
        other.join();
        assertThat(runTheRest()).isEqualTo("a1 a2");
        assertThat(executor.forKey("b").isTerminated()).isTrue();
    }

    @Test
    void stoppingAViewInterruptsAndReturnsOnlyItsOwnTasks() throws Exception {
        executor = create(2, options());
        ExecutorService view = executor.forKey("a");
        CountDownLatch gate = new CountDownLatch(1);
        CountDownLatch started = new CountDownLatch(2);
        List<Future<Boolean>> running = List.of(view, executor.forKey("a")).stream()
                .map(each -> each.submit(() -> {
                    started.countDown();
                    return gate.await(60, SECONDS);
                }))
                .toList();
        started.await();
        Runnable queued = () -> ran.add("stopped");
        view.execute(queued);
        execute("a1");
        assertThat(view.shutdownNow()).containsExactly(queued);
        assertThatThrownBy(running.get(0)::get).hasCauseInstanceOf(InterruptedException.class);
        gate.countDown();
        assertThat(running.get(1).get()).isTrue();
        assertThat(runTheRest()).isEqualTo("a1");
    }
}
