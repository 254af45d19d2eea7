package io.github.fairsync.core.internal.sync;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.testing.Actor;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SynchronizerTest {
    private final Tickets tickets = new Tickets();

    @Test
    void aServerCarriesOutArrivalsInOrderButNotWithoutEnd() {
        tickets.enter(null);
        List<Actor<Boolean>> callers = IntStream.range(0, 150)
                .mapToObj(i -> Actor.call(() -> tickets.take(i, FOREVER)).awaitParked())
                .toList();
        tickets.left = callers.size();
        tickets.exit();
        assertThat(callers).allMatch(Actor::join);
        assertThat(tickets.takers).isEqualTo(IntStream.range(0, 150).boxed().toList());
        assertThat(tickets.servers).startsWith(Thread.currentThread());
        assertThat(tickets.servers.get(149)).isNotEqualTo(Thread.currentThread());
    }

    @Test
    void anInterruptThatLosesToAGrantStaysPending() {
        Actor<Boolean> waiter = Actor.call(() -> tickets.take("a", FOREVER) && Thread.interrupted())
                .awaitParked();
        tickets.enter(null);
        waiter.thread().interrupt();
        Actor.awaitTrue("it asks to withdraw", () -> !tickets.hasNoArrivals());
        tickets.left = 1;
        tickets.exit();
        assertThat(waiter.join()).isTrue();
        assertThat(tickets.left).isZero();
    }

    @Test
    void aBusyServerDoesNotMakeATimedRequestFail() {
        tickets.enter(null);
        Actor<Boolean> hasty = Actor.call(() -> tickets.take("a", 1)).awaitParked();
        tickets.left = 1;
        tickets.exit();
        assertThat(hasty.join()).isTrue();
    }

    @Test
    void whatARequestThrowsReachesOnlyItsOwnCaller() {
        tickets.enter(null);
        Actor<Boolean> faulty = Actor.call(() -> tickets.take(null, FOREVER)).awaitParked();
        Actor<Boolean> sound = Actor.call(() -> tickets.take("a", FOREVER)).awaitParked();
        tickets.left = 1;
        tickets.exit();
        assertThat(faulty.failure()).isInstanceOf(ArithmeticException.class);
        assertThat(sound.join()).isTrue();
    }

    @Test
    void aServerThatCallsAgainIsRefused() {
        tickets.enter(null);
        assertThatIllegalStateException().isThrownBy(() -> tickets.take("a", FOREVER));
        assertThatIllegalStateException().isThrownBy(() -> tickets.enter(null));
        tickets.exit();
        assertThat(tickets.tryEnter()).isTrue();
    }

    @Test
    void nothingOfAFinishedRequestIsKept() {
        tickets.left = 1;
        List<WeakReference<Object>> parts = Actor.call(() -> {
                    Object key = new Object();
                    assertThat(tickets.take(key, FOREVER)).isTrue();
                    return List.of(new WeakReference<>(key), new WeakReference<Object>(Thread.currentThread()));
                })
                .join();
        tickets.takers.clear();
        tickets.servers.clear();
        Actor.awaitTrue("the key and the thread are collected", () -> {
            System.gc();
            return parts.stream().allMatch(part -> part.refersTo(null));
        });
    }

    @Test
    void flightRecorderReportsTheWaitsOfFuturesAndTheKeyOfARequest(@TempDir Path folder) throws Exception {
        String event = "io.github.fairsync.Wait";
        Path file = folder.resolve("waits.jfr");
        FairSemaphore permits = new FairSemaphore(0);
        try (Recording recording = new Recording()) {
            recording.enable(event).withThreshold(Duration.ofMillis(1));
            recording.start();
            CompletableFuture<Void> granted = permits.acquireAsync();
            CompletableFuture<Void> cancelled = permits.acquireAsync();
            assertThat(tickets.take("tenant", 20_000_000)).isFalse();
            Actor.run(permits::release).join();
            assertThat(granted.isDone() && cancelled.cancel(false)).isTrue();
            recording.stop();
            recording.dump(file);
        }
        List<RecordedEvent> waits = RecordingFile.readAllEvents(file);
        assertThat(waits)
                .filteredOn(wait -> wait.getEventType().getName().equals(event))
                .map(wait ->
                        wait.getClass("blockerClass").getName().replaceAll(".*[.$]", "") + " " + wait.getString("key"))
                .containsExactlyInAnyOrder("Tickets tenant", "Permits null", "Permits null");
    }

    private static final class Tickets extends Synchronizer {
        final List<Object> takers = new ArrayList<>();
        final List<Thread> servers = new ArrayList<>();
        private final RequestQueue<Request> waiters = new RequestQueue<>();
        int left;

        boolean take(Object taker, long nanos) {
            Request request = new Request(true, nanos) {
                @Override
                protected boolean run() {
                    if (taker == null) {
                        throw new ArithmeticException();
                    }
                    waiters.add(this);
                    return false;
                }

                @Override
                protected Object key() {
                    return taker;
                }
            };
            return call(request, null);
        }

        @Override
        protected void serve() {
            for (; left > 0 && !waiters.isEmpty(); left--) {
                takers.add(waiters.first().key());
                servers.add(Thread.currentThread());
                complete(waiters.first());
            }
        }
    }
}
