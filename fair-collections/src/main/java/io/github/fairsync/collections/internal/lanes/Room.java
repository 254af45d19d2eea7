package io.github.fairsync.collections.internal.lanes;

import org.jspecify.annotations.Nullable;

/**
 * The two capacities, and the producers that wait for them. Every method needs the list's lock.
 *
 * <p>A producer first gets room in its lane, and then in the whole. It waits for the one in its lane's {@code blocked}
 * and for the other in {@code line}, each in order of arrival, so one whose lane is full holds up no other key. Room that
 * becomes free goes to the first in line before the lock is freed. So whenever a thread takes the lock, a line that has
 * waiters has no room, and a newcomer overtakes nobody.
 */
@SuppressWarnings("NullAway") // a producer's request has a node, and that has its lane
final class Room {
    private final Rotation rotation;
    private final int capacityPerKey;
    private final Chain<Request> line = new Chain<>();

    /** Requests that have been decided, and whose threads are to be woken once the lock is free. */
    private @Nullable Request decided;

    private @Nullable Request lastDecided;
    private int capacity;
    private int occupied;

    /** The insertions that found all their room in a drain, and so have yet to drop an element. */
    private int overdrafts;

    Room(Rotation rotation, int capacity, int capacityPerKey) {
        this.rotation = rotation;
        this.capacity = capacity;
        this.capacityPerKey = capacityPerKey;
    }

    int capacity() {
        return capacity;
    }

    void setCapacity(int capacity) {
        this.capacity = capacity;
    }

    int remaining() {
        return capacity == Integer.MAX_VALUE ? capacity : Math.max(0, capacity - occupied);
    }

    boolean isFull() {
        return occupied >= capacity;
    }

    boolean isFull(Lane lane) {
        return lane.occupied >= capacityPerKey;
    }

    boolean tryOccupy(Lane lane) {
        if (isFull() || isFull(lane)) {
            return false;
        }
        occupy(lane);
        return true;
    }

    /** Takes room without a look at the capacities, for a caller that is about to free as much. */
    void occupy(Lane lane) {
        lane.occupied++;
        occupied++;
    }

    /** Notes that room was taken from a drain, which may fail and want it back. */
    void overdraw() {
        overdrafts++;
    }

    /** Whether an element that a drain brings back to a lane must be dropped, because its room was taken. */
    boolean repay(Lane lane, boolean anyLane) {
        if (overdrafts == 0 || (lane.occupied <= capacityPerKey && !(anyLane && occupied > capacity))) {
            return false;
        }
        overdrafts--;
        return true;
    }

    /** Comes at the end of a drain. */
    void forgetOverdrafts() {
        overdrafts = 0;
    }

    /** Frees the room of a node that has left its lane. */
    void free(Node node) {
        if (!(node instanceof Node.Extra)) {
            free(node.lane);
        }
    }

    void free(Lane lane) {
        occupied--;
        freeInLane(lane);
    }

    private void freeInLane(Lane lane) {
        lane.occupied--;
        if (lane.blocked != null && !lane.blocked.isEmpty() && !isFull(lane)) {
            lane.occupied++;
            line.addLast(lane.blocked.first);
        }
        rotation.place(lane);
    }

    /** Makes a producer wait. If the heap is full it throws, and nothing has changed. */
    void enlist(Lane lane, Request request) {
        request.node.lane = lane;
        if (!isFull(lane)) {
            lane.occupied++;
            line.addLast(request);
            return;
        }
        if (lane.blocked == null) {
            lane.blocked = new Chain<>();
        }
        lane.blocked.addLast(request);
    }

    /** Ends a producer's wait, unless it has been decided. */
    void withdraw(Request request) {
        boolean hasRoomInLane = request.chain == line;
        request.unlink();
        if (hasRoomInLane) {
            freeInLane(request.node.lane);
        }
    }

    /** Ends every producer's wait. */
    void refuseAll() {
        for (Lane lane : rotation.lanes()) {
            while (lane.blocked != null && !lane.blocked.isEmpty()) {
                refuse(lane.blocked.first);
            }
        }
        while (!line.isEmpty()) {
            refuse(line.first);
        }
    }

    private void refuse(Request request) {
        withdraw(request);
        decide(request);
    }

    /** Whether {@link #admit} has anything to do. */
    boolean hasRequestsToServe() {
        return decided != null || (!line.isEmpty() && !isFull());
    }

    /** Adds the elements of those for whom there is room, and returns the requests for {@link #signalAll}. */
    @Nullable
    Request admit() {
        while (!isFull() && !line.isEmpty()) {
            Request request = line.first;
            request.unlink();
            occupied++;
            rotation.addLast(request.node.lane, request.node);
            request.admitted = true;
            decide(request);
        }
        Request first = decided;
        if (first != null) {
            decided = null;
            lastDecided = null;
        }
        return first;
    }

    /** A decided request is in no chain and joins none, so its link is free for this list. */
    private void decide(Request request) {
        if (lastDecided == null) {
            decided = request;
        } else {
            lastDecided.next = request;
        }
        lastDecided = request;
    }

    /** Wakes decided producers, oldest first. It alone needs no lock. */
    static void signalAll(@Nullable Request first) {
        for (Request request = first; request != null; request = request.next) {
            request.signal();
        }
    }
}
