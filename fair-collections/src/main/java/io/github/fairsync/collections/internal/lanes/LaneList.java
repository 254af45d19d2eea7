package io.github.fairsync.collections.internal.lanes;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.collections.internal.BlockingList;
import io.github.fairsync.collections.internal.lanes.Arrival.Outcome;
import io.github.fairsync.collections.internal.lanes.Displacers.Displacer;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.platform.OutOfLine;
import io.github.fairsync.core.internal.waiting.Line;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Rotation} and its {@link Room} under one lock, with consumers that are interchangeable. Any thread may call
 * any method. An operation that changes something takes effect when {@link #exit} writes {@code counts}.
 *
 * <p><b>Producers</b> never queue for the lock. The doorway is one attempt at it, allowed only if {@code arrivals} is
 * empty, and failing that, joining {@code arrivals}. Every exit carries out the arrivals in order. So an insertion is not
 * overtaken after its doorway, and does not need its own thread to get a core. None is stranded: an arrival links itself
 * and then tries the lock, while an exit frees the lock and then wakes the first arrival to try again. A producer that
 * finds no room leaves a request, which whoever frees room carries out. Only such waits lead to pauses of
 * more than some microseconds.
 *
 * <p><b>Consumers</b> do not take the {@link LaneLock} in turn, so a running worker does not wait for a sleeping one. They
 * never pause once they have an element. One that finds nothing joins the {@link IdleConsumers}.
 *
 * <p>Of the user's code, only a key's {@code equals} runs under the lock.
 *
 * @param <E> the type of the elements
 */
public final class LaneList<E> implements BlockingList<E> {
    /** The key of the elements that have none of their own. */
    public static final Object NO_KEY = Key.NONE.value;

    @SuppressWarnings("rawtypes")
    private static final AtomicLongFieldUpdater<LaneList> COUNTS =
            AtomicLongFieldUpdater.newUpdater(LaneList.class, "counts");

    private static final OutOfLine.Path<LaneList<?>, Arrival> ARRIVE = (list, arrival, nanos) -> list.arrive(arrival);
    private static final OutOfLine.Path<LaneList<?>, Boolean> SERVE = (list, unused, nanos) -> list.serveAndExit();

    static {
        // Loads the classes of an operation while there is heap and stack for that.
        LaneList<Object> list = inOneLane(1, Fairness.strict());
        list.offer(NO_KEY);
        list.addExtra(NO_KEY, NO_KEY);
        list.toArray();
        var unused = list.iterator();
        list.depths();
        list.removeIf(Objects::isNull);
        list.clear();
        new Request(null, FOREVER).finish();
        Arrival arrival = new Arrival(Key.NONE, new Node(NO_KEY), null);
        list.arrive(arrival);
        arrival.end();
    }

    private final Function<? super E, ?> keys;
    private final Rules rules;
    private final Congestion congestion;
    private final LaneLock lock = new LaneLock();
    private final Line arrivals = new Line();
    private final Displacers displacers;
    private final Sweeps<E> sweeps;

    /** The size in the low half, and the remaining capacity in the high half, as of the last exit. */
    private volatile long counts;

    // The rest is guarded by the lock.
    private final Rotation rotation;
    private final Room room;
    private final IdleConsumers idle;
    private boolean closed;

    /** Makes an empty list, in which {@code keys} gives each element's key. */
    public LaneList(Function<? super E, ?> keys, Rules rules) {
        this.keys = keys;
        this.rules = rules;
        congestion = new Congestion(rules.fairness());
        rotation = new Rotation(rules.claimsPerKey());
        room = new Room(rotation, rules.capacity(), rules.capacityPerKey());
        idle = new IdleConsumers(rotation);
        displacers = new Displacers(rotation, room);
        sweeps = new Sweeps<>(this, rotation, room);
        publishCounts();
    }

    /** Makes an empty list that is first-in-first-out. */
    public static <E> LaneList<E> inOneLane(int capacity, Fairness fairness) {
        Objects.requireNonNull(fairness, "fairness");
        Rules.checked("capacity", capacity);
        return new LaneList<>(
                element -> NO_KEY, new Rules(capacity, Integer.MAX_VALUE, Integer.MAX_VALUE, key -> 1, fairness));
    }

    /** The settings that it was made with. */
    public Rules rules() {
        return rules;
    }

    @Override
    public int size() {
        return (int) counts;
    }

    @Override
    public int remainingCapacity() {
        return (int) (counts >>> Integer.SIZE);
    }

    /** The capacity of the whole. */
    public int capacity() {
        enter();
        int capacity = room.capacity();
        exit();
        return capacity;
    }

    /** Changes the capacity of the whole. */
    public void setCapacity(int capacity) {
        Rules.checked("capacity", capacity);
        enter();
        room.setCapacity(capacity);
        exit();
    }

    /** Makes every insertion fail from now on, the waiting ones included. */
    public void close() {
        enter();
        try {
            room.refuseAll();
            closed = true;
        } finally {
            exit();
        }
    }

    @Override
    public boolean offer(E element) {
        return offerTo(keyOf(element), element);
    }

    @Override
    public boolean offer(E element, long nanos) throws InterruptedException {
        return offerTo(keyOf(element), element, nanos);
    }

    /** Adds an element to the lane of {@code key}, if there is room. */
    public boolean offerTo(Object key, E element) {
        return insert(weighed(key), new Node(element), 0, FOREVER);
    }

    /** Adds an element to the lane of {@code key}, if there is room within {@code nanos}. */
    public boolean offerTo(Object key, E element, long nanos) throws InterruptedException {
        Waiter.checkInterrupt();
        boolean added = insert(weighed(key), new Node(element), nanos, nanos);
        if (!added) {
            Waiter.checkInterrupt();
        }
        return added;
    }

    /** Adds an element that occupies no room. Returns false if the list is closed. */
    public boolean addExtra(Object key, E element) {
        return insert(weighed(key), new Node.Extra(element), 0, FOREVER);
    }

    private Object keyOf(E element) {
        Object key = keys.apply(Objects.requireNonNull(element, "element"));
        return Objects.requireNonNull(key, "the key function returned null");
    }

    private Key weighed(Object key) {
        return key == NO_KEY ? Key.NONE : new Key(key, rules.weights().applyAsInt(key));
    }

    /** Waits for room for at most {@code patience}, and ends any pause by {@code limit} after the start. */
    private boolean insert(Key key, Node node, long patience, long limit) {
        long start = limit > 0 && limit != FOREVER ? System.nanoTime() : 0;
        Request request = null;
        Outcome outcome;
        boolean gaveWay = false;
        checkEntry();
        if (arrivals.isEmpty() && lock.tryLock()) {
            try {
                outcome = carryOut(key, node, null, Thread.currentThread());
                if (outcome == Outcome.REFUSED && patience > 0) {
                    request = new Request(node, patience);
                    outcome = carryOut(key, node, request, Thread.currentThread());
                }
            } finally {
                exit();
            }
        } else {
            request = patience > 0 ? new Request(node, patience) : null;
            Arrival arrival = new Arrival(key, node, request);
            OutOfLine.run(ARRIVE, this, arrival, 0);
            outcome = arrival.end();
            gaveWay = outcome == Outcome.ADDED && lock.giveWay(rules.fairness(), nanosLeft(start, limit));
        }
        boolean added =
                (request != null && outcome == Outcome.WAITS_FOR_ROOM) ? awaitRoom(request) : outcome == Outcome.ADDED;
        congestion.afterCall(gaveWay ? 0 : nanosLeft(start, limit)); // two pauses could pass the limit on one
        return added;
    }

    private boolean arrive(Arrival arrival) {
        arrivals.add(arrival);
        int failures = 0;
        do {
            if (!arrival.isServed() && lock.tryLock()) {
                exit();
            }
        } while (!arrival.isServed() && (LaneLock.backOff(failures++) || arrival.pause(this, null)));
        return true;
    }

    /** Needs the lock. If it throws, nothing has changed. */
    private Outcome carryOut(Key key, Node node, @Nullable Request request, @Nullable Thread producer) {
        if (closed) {
            return Outcome.REFUSED;
        }
        Displacer keeper = displacers.owedTo(producer, key);
        Lane lane = rotation.open(key);
        if (node instanceof Node.Extra
                || (keeper == null ? room.tryOccupy(lane) : displacers.tryOccupy(keeper, lane))) {
            rotation.addLast(lane, node);
            return Outcome.ADDED;
        }
        if (request != null) {
            room.enlist(lane, request);
            return Outcome.WAITS_FOR_ROOM;
        }
        rotation.place(lane);
        return Outcome.REFUSED;
    }

    /** Needs the lock. Returns the arrivals that it has carried out. None can come back meanwhile, so it ends. */
    @SuppressWarnings("NullAway") // an arrival has its key and its node until it has been served
    private @Nullable Arrival carryOutArrivals() {
        Arrival first = (Arrival) arrivals.first();
        for (Arrival arrival = first; arrival != null; arrival = arrival.nextServed) {
            try {
                arrival.outcome = carryOut(arrival.key, arrival.node, arrival.request, arrival.thread());
            } catch (Throwable e) {
                arrival.failure = e;
            }
            arrivals.removeFirst(arrival);
            arrival.nextServed = (Arrival) arrivals.first();
        }
        return first;
    }

    private static long nanosLeft(long start, long nanos) {
        return Math.max(0, nanos <= 0 || nanos == FOREVER ? nanos : nanos - (System.nanoTime() - start));
    }

    /** Producers that wait for room outrun the consumers, so their sleeps are congestion. */
    private boolean awaitRoom(Request request) {
        if (!request.await(this, congestion)) {
            reenter();
            room.withdraw(request);
            exit();
        }
        request.finish();
        return request.admitted;
    }

    @Override
    public @Nullable E poll() {
        Displacer displacer = displacers.current();
        if (displacer != null) {
            return pollFor(displacer);
        }
        if (size() == 0) {
            return null;
        }
        enter();
        try {
            return takeNext(null);
        } finally {
            exit();
        }
    }

    @Override
    public @Nullable E poll(long nanos) throws InterruptedException {
        return poll(nanos, null);
    }

    /**
     * Removes the next element, if there is one within {@code nanos}. With a claim, it first releases that, takes only from
     * a lane that may have one more, and claims that lane.
     */
    public @Nullable E poll(long nanos, @Nullable Claim claim) throws InterruptedException {
        Waiter.checkInterrupt();
        Request request = null;
        E element;
        enter();
        try {
            drop(claim);
            element = takeNext(claim);
            if (element == null && nanos > 0) {
                request = new Request(null, nanos);
                idle.add(request, claim != null);
            }
        } finally {
            exit();
        }
        return request == null ? element : awaitElement(request, claim);
    }

    private @Nullable E awaitElement(Request request, @Nullable Claim claim) throws InterruptedException {
        E element;
        boolean waits;
        do {
            boolean signalled = request.await(this, null);
            boolean interrupted = Thread.currentThread().isInterrupted();
            reenter();
            idle.remove(request);
            element = interrupted ? null : takeNext(claim);
            waits = element == null && signalled && !interrupted;
            if (waits) {
                idle.add(request, claim != null);
            }
            exit();
        } while (waits);
        request.finish();
        if (element == null) {
            Waiter.checkInterrupt();
        }
        return element;
    }

    @SuppressWarnings("NullAway") // a queued node has its lane
    private @Nullable E takeNext(@Nullable Claim claim) {
        Node node = claim == null || rotation.hasReady() ? rotation.peek() : null;
        if (node == null) {
            return null;
        }
        if (claim != null) {
            claim.lane = node.lane;
            node.lane.claims++;
        }
        rotation.take(node.lane, node);
        room.free(node);
        return elementOf(node);
    }

    /** Releases the claim of a worker that is ending. */
    public void release(Claim claim) {
        if (claim.lane != null) {
            reenter();
            drop(claim);
            exit();
        }
    }

    private void drop(@Nullable Claim claim) {
        if (claim != null && claim.lane != null) {
            claim.lane.claims--;
            rotation.place(claim.lane);
            claim.lane = null;
        }
    }

    /**
     * Runs a handler that may {@link #poll()} to make room for an element of {@code key}, as {@link Displacers} describes.
     * If it {@code keeps} that room, its next insertion with that key has it. If not, the oldest waiting producer does.
     */
    public void displace(Object key, boolean keeps, Runnable handler) {
        checkEntry();
        Displacer displacer = displacers.begin(key, keeps);
        try {
            handler.run();
        } finally {
            if (displacer.mayBeOwed()) {
                reenter();
                displacers.settle(displacer);
                exit();
            }
            displacers.end(displacer);
        }
    }

    private @Nullable E pollFor(Displacer displacer) {
        Key key = weighed(displacer.key);
        enter();
        try {
            Node victim = displacers.take(displacer, key);
            return victim == null ? null : elementOf(victim);
        } finally {
            exit();
        }
    }

    @Override
    public @Nullable E peek() {
        if (size() == 0) {
            return null;
        }
        enter();
        Node node = rotation.peek();
        exit();
        return node == null ? null : elementOf(node);
    }

    @Override
    public int drainTo(Collection<? super E> target, int most) {
        return sweeps.drainTo(target, most);
    }

    @Override
    public void clear() {
        sweeps.clear();
    }

    @Override
    public Object[] toArray() {
        return sweeps.toArray();
    }

    @Override
    public Iterator<E> iterator() {
        return sweeps.iterator();
    }

    @Override
    public boolean contains(Object sought) {
        return sweeps.contains(sought);
    }

    @Override
    public boolean remove(Object sought) {
        return sweeps.remove(sought);
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return sweeps.removeIf(filter);
    }

    /** The number of elements of each key that has any, at one moment. */
    public Map<Object, Integer> depths() {
        return sweeps.depths();
    }

    @SuppressWarnings("unchecked")
    E elementOf(Node node) {
        return (E) node.element;
    }

    private void checkEntry() {
        Headroom.require();
        if (lock.isHeldByCurrentThread()) {
            throw new IllegalStateException("a key's equals method must not use the queue");
        }
    }

    void enter() {
        checkEntry();
        reenter();
    }

    /** For a call that has made sure of its stack, and must not fail any more. */
    void reenter() {
        lock.lock();
    }

    /** Serves the producers, those that waited for room first, calls a consumer if one is needed, and frees the lock. */
    void exit() {
        if (room.hasRequestsToServe() || !arrivals.isEmpty() || idle.due() != null) {
            OutOfLine.run(SERVE, this, false, 0);
        } else {
            publishCounts();
            unlock();
        }
    }

    private boolean serveAndExit() {
        Request admitted = room.admit();
        Arrival served = carryOutArrivals();
        Request consumer = idle.call();
        publishCounts();
        for (Arrival arrival = served; arrival != null; arrival = arrival.nextServed) {
            arrival.tryServe();
        }
        unlock();
        if (consumer != null) {
            consumer.signal();
        }
        for (Arrival arrival = served; arrival != null; arrival = arrival.nextServed) {
            arrival.wake();
        }
        Room.signalAll(admitted);
        return true;
    }

    private void unlock() {
        lock.unlock();
        arrivals.wakeFirst();
    }

    private void publishCounts() {
        COUNTS.lazySet(this, (long) room.remaining() << Integer.SIZE | rotation.size());
    }
}
