package io.github.fairsync.stress.faults;

import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Actor.Script;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;

/** A program that looks for one {@link Kind} of leak in every subject it applies to. It needs the serial collector. */
@SuppressWarnings("ReachabilityFenceUsage") // a failure ends the program
final class Leaks {
    private static final boolean THOROUGH = Boolean.getBoolean("fairsync.thorough");
    private static final int REMOVALS = THOROUGH ? 50_000_000 : 500_000;
    private static final int CHURN = 500_000;
    private static final int TIME_OUTS = THOROUGH ? 500_000 : 20_000;

    /** Less than the shortest run would leak at the rate of one smallest object a round. */
    private static final long SLACK_BYTES = 200_000;

    enum Kind {
        REMOVED_NODES,
        OLD_GENERATION,
        TIMED_OUT_WAITERS,
        DEPARTED_ELEMENTS
    }

    private Leaks() {}

    @SuppressWarnings({"unchecked", "FutureReturnValueIgnored"})
    public static void main(String[] arguments) throws Exception {
        Kind kind = Kind.valueOf(arguments[0]);
        for (Subject subject : Subject.values()) {
            Object instance = subject.create();
            if (kind == Kind.TIMED_OUT_WAITERS) {
                timeOut(subject, instance);
            } else if (kind == Kind.OLD_GENERATION && instance instanceof FairSemaphore permits) {
                churn(subject, () -> permits.acquireAsync(2), () -> permits.release(2));
            } else if (instance instanceof Queue<?> queue) {
                use(kind, subject, (Queue<Object>) queue);
            }
            Reference.reachabilityFence(instance);
        }
    }

    private static void use(Kind kind, Subject subject, Queue<Object> queue) throws Exception {
        if (kind == Kind.OLD_GENERATION) {
            churn(subject, () -> queue.add(new Object()), queue::remove);
        } else if (kind == Kind.DEPARTED_ELEMENTS) {
            dropElements(subject, queue);
        } else if (subject.removesFromTheMiddle()) {
            queue.add("stays");
            checkFlat(subject.name(), () -> {
                for (int i = 0; i < REMOVALS; i++) {
                    Checks.that(queue.add("goes") && queue.remove("goes"), "it is added and removed");
                }
            });
        }
    }

    /** If a dead node in the old generation kept its link, every later node would be promoted. */
    private static void churn(Subject subject, Script join, Script leave) throws Exception {
        join.run();
        MemoryPoolMXBean old = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getName().equals("Tenured Gen"))
                .findAny()
                .orElseThrow();
        fullCollections(); // what its first call keeps must not count
        liveBytes();
        long before = old.getUsage().getUsed();
        long fullCollections = fullCollections();
        for (int i = 0; i < CHURN; i++) {
            join.run();
            leave.run();
        }
        Checks.equal(fullCollections, fullCollections());
        report(subject.name(), old.getUsage().getUsed() - before);
    }

    private static long fullCollections() {
        return ManagementFactory.getGarbageCollectorMXBeans().stream()
                .filter(collector -> collector.getName().equals("MarkSweepCompact"))
                .mapToLong(GarbageCollectorMXBean::getCollectionCount)
                .findAny()
                .orElseThrow();
    }

    /** Two threads time out again and again behind one that stays, and nothing ever releases them. */
    private static void timeOut(Subject subject, Object instance) throws Exception {
        if (instance instanceof Queue && !(instance instanceof BlockingQueue)) {
            return;
        }
        Door door = Door.of(instance);
        door.shut();
        Actor<Void> stays = Trial.parked(door::pass);
        checkFlat(subject.name(), inPairs(() -> Checks.that(!door.tryEnter(1_000), "a shut door stays shut")));
        door.open();
        stays.join();
        if (instance instanceof Lock lock) {
            Flag flag = new Flag(lock);
            checkFlat(subject + " condition", inPairs(() -> flag.await(1)));
            Reference.reachabilityFence(flag);
        }
    }

    private static Script inPairs(Script wait) {
        return () -> Actor.runAll(2, number -> {
            for (int i = 0; i < TIME_OUTS / 2; i++) {
                wait.run();
            }
        });
    }

    private static void dropElements(Subject subject, Queue<Object> queue) throws Exception {
        checkDropped(subject + " poll", element -> Checks.that(queue.add(element) && queue.poll() != null, "polled"));
        if (subject.removesFromTheMiddle()) {
            checkDropped(
                    subject + " remove",
                    element -> Checks.that(queue.add(element) && queue.remove(element), "removed"));
        }
        if (queue instanceof BlockingQueue<Object> blocking) {
            checkDropped(subject + " take", element -> {
                Actor<Void> taker = Actor.run(blocking::take).awaitParked();
                blocking.put(element);
                taker.join();
            });
            while (blocking.remainingCapacity() > 0) {
                blocking.add("filler");
            }
            checkDropped(
                    subject + " offer",
                    element -> Checks.that(!blocking.offer(element, 1, TimeUnit.MICROSECONDS), "refused"));
        }
    }

    private interface Journey {
        void take(Object element) throws Exception;
    }

    private static void checkDropped(String name, Journey journey) throws Exception {
        Object[] holder = {new Object()};
        WeakReference<Object> element = new WeakReference<>(holder[0]);
        journey.take(holder[0]);
        holder[0] = null;
        Actor.awaitTrue(name + " lets go of the element", () -> {
            System.gc();
            return element.refersTo(null);
        });
        System.out.println(name + " let go of the element");
    }

    private static void checkFlat(String name, Script work) throws Exception {
        long before = liveBytes();
        work.run();
        report(name, liveBytes() - before);
    }

    private static void report(String name, long growth) {
        System.out.println(name + " grew by " + growth + " bytes");
        Checks.that(growth < SLACK_BYTES, "the heap stays flat");
    }

    static long liveBytes() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
