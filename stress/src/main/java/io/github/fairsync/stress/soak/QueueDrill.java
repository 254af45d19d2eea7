package io.github.fairsync.stress.soak;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A step adds a few items and then takes as many, whoever added them. A linearizable queue is therefore never empty
 * when a thread polls it, and is empty after the round. An item records that it was taken, and each lane remembers the
 * last item that it took from each other lane.
 */
final class QueueDrill implements Drill {
    private static final int LONGEST_BURST = 4;

    enum Trait {
        /** It has remove(Object) and an iterator. */
        SEARCHABLE,
        /** Its addAll cannot fail half-way. */
        UNBOUNDED,
        LAST_IN_FIRST_OUT
    }

    /** The {@code serial}-th item of a lane. Items are equal only to themselves. */
    static final class Item {
        private final int lane;
        private final long serial;
        private final AtomicBoolean taken = new AtomicBoolean();

        private Item(int lane, long serial) {
            this.lane = lane;
            this.serial = serial;
        }

        /** Its producer, which is not always the same thread. */
        int lane() {
            return lane;
        }
    }

    private final Queue<Item> queue;
    private final Set<Trait> traits;
    private final long[] serials = new long[Lane.MOST];

    /** The serial of the last item taken, by the lane that took it and then by the lane that added it. */
    private final long[][] lastTaken = new long[Lane.MOST][Lane.MOST];

    QueueDrill(Queue<Item> queue, Trait... traits) {
        this.queue = queue;
        this.traits = Set.of(traits);
    }

    @Override
    public void step(Lane lane) {
        List<Item> added = add(lane);
        lane.dawdle();
        if (traits.contains(Trait.SEARCHABLE) && lane.oneIn(16)) {
            checkIteration();
        }
        if (traits.contains(Trait.LAST_IN_FIRST_OUT)) {
            lastTaken[lane.number()][lane.number()] = Long.MAX_VALUE;
        }
        for (Item own : added) {
            if (traits.contains(Trait.SEARCHABLE) && lane.oneIn(8) && lane.call(() -> queue.remove(own))) {
                claim(own);
            } else {
                Item item = take(lane);
                claim(item);
                checkOrder(lane, item);
            }
        }
    }

    @Override
    public void audit() {
        Drill.check(queue.poll() == null, "duplicated an item: more are left than were added");
        Drill.check(queue.isEmpty(), "isEmpty is false for an empty queue");
        Drill.checkCount(queue.size(), 0, "items in the size");
    }

    private List<Item> add(Lane lane) {
        List<Item> items = new ArrayList<>();
        for (int count = lane.pick(LONGEST_BURST); count >= 0; count--) {
            serials[lane.number()]++;
            items.add(new Item(lane.number(), serials[lane.number()]));
        }
        if (traits.contains(Trait.UNBOUNDED) && lane.oneIn(8)) {
            lane.run(() -> queue.addAll(items));
            return items;
        }
        List<Item> added = new ArrayList<>();
        for (Item item : items) {
            // A thread that owes a take must not wait for room without a limit.
            if (offer(lane, item, added.isEmpty())) {
                added.add(item);
            }
        }
        return added;
    }

    private boolean offer(Lane lane, Item item, boolean mayBlock) {
        if (queue instanceof BlockingQueue<Item> blocking && !lane.oneIn(3)) {
            return (mayBlock && lane.oneIn(2))
                    ? lane.await(() -> blocking.put(item))
                    : lane.attempt(() -> blocking.offer(item, lane.timeoutNanos(), TimeUnit.NANOSECONDS));
        }
        return lane.call(() -> queue.offer(item));
    }

    private Item take(Lane lane) {
        if (queue instanceof BlockingQueue<Item> blocking) {
            List<Item> taken = new ArrayList<>();
            switch (lane.pick(4)) {
                case 0 -> lane.await(() -> taken.add(blocking.take()));
                case 1 -> lane.attempt(() -> addTo(taken, blocking.poll(lane.timeoutNanos(), TimeUnit.NANOSECONDS)));
                case 2 -> lane.run(() -> blocking.drainTo(taken, 1));
                default -> {}
            }
            if (!taken.isEmpty()) {
                return taken.get(0);
            }
        }
        if (lane.oneIn(8)) {
            Drill.check(queue.peek() != null && !queue.isEmpty(), "lost an item: the queue looks empty");
        }
        Item item = lane.<@Nullable Item>call(queue::poll);
        if (item == null) {
            throw new AssertionError("lost an item: poll found none");
        }
        return item;
    }

    private static boolean addTo(List<Item> items, @Nullable Item item) {
        return item != null && items.add(item);
    }

    private static void claim(Item item) {
        Drill.check(item.taken.compareAndSet(false, true), "duplicated an item: it was taken twice");
    }

    /** In a stack, only a lane's own items have a known order: it pushes none while it pops. */
    private void checkOrder(Lane lane, Item item) {
        long[] last = lastTaken[lane.number()];
        if (!traits.contains(Trait.LAST_IN_FIRST_OUT) || item.lane == lane.number()) {
            Drill.check(follows(item, last), "reordered the items of one producer");
        }
    }

    private void checkIteration() {
        long[] last = new long[Lane.MOST];
        Arrays.fill(last, traits.contains(Trait.LAST_IN_FIRST_OUT) ? Long.MAX_VALUE : 0);
        // A lane has only so many items inside, but an iterator may be fed new ones for as long as it runs.
        int left = Lane.MOST * LONGEST_BURST;
        for (Item item : queue) {
            Drill.check(follows(item, last), "an iterator reordered or duplicated items");
            left--;
            if (left == 0) {
                break;
            }
        }
    }

    /** Returns whether an item may come after the last of its lane, and makes it the last. */
    private boolean follows(Item item, long[] last) {
        long previous = last[item.lane];
        last[item.lane] = item.serial;
        return traits.contains(Trait.LAST_IN_FIRST_OUT) ? item.serial < previous : item.serial > previous;
    }
}
