package io.github.fairsync.stress.loops;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Actor;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.EventExecutor;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import reactor.blockhound.BlockHound;

/** Runs Netty's event loops beside busy producers, and prints the blocking calls that BlockHound saw on the loops. */
@SuppressWarnings("FutureReturnValueIgnored") // the count of permits shows whether the callbacks ran
final class BusyLoops {
    private static final int LOOPS = 2;
    private static final int PRODUCERS = 32;
    private static final int PERMITS = 4;

    /** How many tasks each loop runs at least. Each producer makes a tenth as many calls. */
    private static final int CALLS = 20_000;

    private static final Set<String> BLOCKED = ConcurrentHashMap.newKeySet();

    private BusyLoops() {}

    public static void main(String[] arguments) {
        BlockHound.install(builder -> builder.blockingMethodCallback(method -> BLOCKED.add(method.toString())));
        EventLoopGroup loops = new MultiThreadIoEventLoopGroup(LOOPS, NioIoHandler.newFactory());
        try {
            shareQueue("helping queue", loops, Fairness.helping(), () -> true);
            sharePermits(loops);
            shareQueue("strict queue", loops, Fairness.strict(), BusyLoops::hasParked);
        } finally {
            loops.shutdownGracefully(0, 0, TimeUnit.SECONDS);
        }
    }

    /** On later JDKs BlockHound also reports the spinning that comes before a park. */
    private static boolean hasParked() {
        return BLOCKED.stream().anyMatch(method -> method.contains("park"));
    }

    private static void shareQueue(String name, EventLoopGroup loops, Fairness policy, BooleanSupplier enough) {
        Queue<Integer> queue = new FairQueue<>(policy);
        Actor.Script producer = () -> {
            queue.offer(1);
            queue.poll();
        };
        Runnable task = () -> {
            queue.addAll(List.of(2, 3));
            if (!queue.isEmpty()) {
                queue.poll();
            }
            if (queue.size() > 0 && !queue.remove(3)) {
                queue.poll();
            }
        };
        run(name, loops, task, producer, enough);
    }

    private static void sharePermits(EventLoopGroup loops) {
        FairSemaphore permits = new FairSemaphore(PERMITS, Fairness.helping());
        Actor.Script producer = () -> {
            if (permits.tryAcquire(1, TimeUnit.MICROSECONDS)) {
                permits.release();
            }
        };
        Runnable task = () -> {
            permits.acquireAsync().thenRun(permits::release);
            CompletableFuture<Void> unwanted = permits.acquireAsync(2);
            if (!unwanted.cancel(false)) {
                permits.release(2);
            }
            if (permits.tryAcquire()) {
                permits.release();
            }
        };
        run("helping permits", loops, task, producer, () -> true);
        permits.acquireUninterruptibly(PERMITS); // the last callbacks may still be with the executor
        if (permits.availablePermits() != 0 || permits.hasQueuedThreads()) {
            throw new AssertionError("there are more permits than at the start: " + permits);
        }
    }

    /** Everybody goes on until everybody has made its calls, so that they all overlap. */
    private static void run(
            String name, EventLoopGroup loops, Runnable task, Actor.Script producer, BooleanSupplier enough) {
        AtomicInteger unfinished = new AtomicInteger(LOOPS + PRODUCERS);
        BooleanSupplier over = () -> hasParked() || (unfinished.get() <= 0 && enough.getAsBoolean());
        List<CompletableFuture<Void>> ends = new ArrayList<>();
        for (EventExecutor loop : loops) {
            Repeated repeated = new Repeated(loop, task, unfinished, over);
            ends.add(repeated.end);
            loop.execute(repeated);
        }
        Actor.runAll(PRODUCERS, number -> {
            for (int calls = 1; !over.getAsBoolean(); calls++) {
                producer.run();
                if (calls == CALLS / 10) {
                    unfinished.decrementAndGet();
                }
            }
        });
        ends.forEach(CompletableFuture::join);
        System.out.println(name + ": " + BLOCKED);
        BLOCKED.clear();
    }

    /** A task that gives itself to its loop again and again. */
    private static final class Repeated implements Runnable {
        final CompletableFuture<Void> end = new CompletableFuture<>();

        private final EventExecutor loop;
        private final Runnable task;
        private final AtomicInteger unfinished;
        private final BooleanSupplier over;
        private int calls;

        Repeated(EventExecutor loop, Runnable task, AtomicInteger unfinished, BooleanSupplier over) {
            this.loop = loop;
            this.task = task;
            this.unfinished = unfinished;
            this.over = over;
        }

        @Override
        public void run() {
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                unfinished.set(0);
                end.completeExceptionally(e);
                return;
            }
            if (++calls == CALLS) {
                unfinished.decrementAndGet();
            }
            if (over.getAsBoolean()) {
                end.complete(null);
            } else {
                loop.execute(this);
            }
        }
    }
}
