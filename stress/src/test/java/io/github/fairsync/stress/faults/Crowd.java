package io.github.fairsync.stress.faults;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Actor.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.Lock;

/**
 * A program that has a crowd of virtual threads wait at once, and then lets them through. While they wait, a heartbeat
 * on the same carriers must keep running, which it cannot if two waiters are pinned or spin.
 *
 * <p>Its arguments are the number of threads, the passes of each, and the subjects. It prints the time and the heap.
 */
@SuppressWarnings("ThreadPriorityCheck") // a yield is how a virtual thread gives up its carrier
final class Crowd {
    private static final int HEARTBEATS = 10;

    private final ThreadFactory factory = virtualThreads();
    private final int size;
    private volatile Throwable failure;

    private Crowd(int size) {
        this.size = size;
    }

    /** The tests compile for Java 17, which has none. */
    static ThreadFactory virtualThreads() {
        try {
            Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
            return (ThreadFactory) Class.forName("java.lang.Thread$Builder")
                    .getMethod("factory")
                    .invoke(builder);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("this JDK has no virtual threads", e);
        }
    }

    public static void main(String[] arguments) throws Exception {
        Crowd crowd = new Crowd(Integer.parseInt(arguments[0]));
        int passes = Integer.parseInt(arguments[1]);
        for (int i = 2; i < arguments.length; i++) {
            crowd.visit(Subject.valueOf(arguments[i]), passes);
        }
    }

    private void visit(Subject subject, int passes) throws Exception {
        Door door = Door.of(subject.create());
        door.shut();
        gather(subject.name(), door::open, () -> {
            door.pass();
            for (int i = 1; i < passes; i++) {
                door.enter();
                Thread.yield(); // gives up its carrier while others wait for it
                door.exit();
            }
        });
        door.checkFree();
        if (subject.create() instanceof Lock lock) {
            Flag flag = new Flag(lock);
            gather(subject + " condition", flag::raise, flag::await);
        } else if (subject.create() instanceof BlockingQueue<?> queue) {
            putTogether(subject, queue);
        }
    }

    @SuppressWarnings("unchecked")
    private void putTogether(Subject subject, BlockingQueue<?> empty) throws Exception {
        BlockingQueue<Object> queue = (BlockingQueue<Object>) empty;
        while (queue.remainingCapacity() > 0) {
            queue.add(subject);
        }
        Script takeAll = () -> {
            for (int i = 0; i < size; i++) {
                queue.take();
            }
        };
        gather(subject + " put", takeAll, () -> queue.put(subject));
        Checks.equal(Subject.CAPACITY, queue.size());
    }

    private void gather(String name, Script release, Script visit) throws Exception {
        long heapBefore = Leaks.liveBytes();
        long start = System.nanoTime();
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            threads.add(start(visit));
        }
        for (Thread thread : threads) {
            Actor.awaitTrue("every thread waits", () -> thread.getState() == Thread.State.WAITING);
        }
        long gathering = System.nanoTime() - start;
        long heap = Leaks.liveBytes() - heapBefore;
        start(Crowd::beat).join();
        start = System.nanoTime();
        release.run();
        for (Thread thread : threads) {
            thread.join();
        }
        long leaving = System.nanoTime() - start;
        if (failure != null) {
            throw new AssertionError(name, failure);
        }
        System.out.printf(
                "%s: %d threads gathered in %d ms, held %d bytes each, and left in %d ms%n",
                name, size, gathering / 1_000_000, heap / size, leaving / 1_000_000);
    }

    private static void beat() throws InterruptedException {
        for (int i = 0; i < HEARTBEATS; i++) {
            Thread.sleep(1);
        }
    }

    private Thread start(Script script) {
        Thread thread = factory.newThread(() -> {
            try {
                script.run();
            } catch (Throwable thrown) {
                failure = thrown;
            }
        });
        thread.start();
        return thread;
    }
}
