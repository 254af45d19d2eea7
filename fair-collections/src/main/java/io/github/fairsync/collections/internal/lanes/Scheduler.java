package io.github.fairsync.collections.internal.lanes;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * The lanes, and the rule for whose node is next. It knows nothing of threads or of room, and is told the time. Every
 * method needs the critical section. Only {@link #open} and {@link #find} can throw, before anything has changed.
 *
 * <p><b>Virtual time.</b> A lane's virtual time is what it has been charged, over its weight. Of the <em>ready</em> lanes,
 * which have a node and a free slot, the one with the least goes next, and among equals the one that has had that time the
 * longest. Where each node costs 1, a lane keeps its virtual time for as many nodes as its weight, so this is a weighted
 * round robin.
 *
 * <p><b>Charging time.</b> A job is charged as it runs, by a meter that stands still while no lane is ready, since time
 * that nobody else wanted is no debt. Its start also costs a deposit of the lane's mean time, which its end returns, so that
 * one lane does not take all the slots that become free together. Running jobs are charged when their lane comes to the
 * top, which is soon enough, because a charge only moves a lane back.
 *
 * <p><b>No credit.</b> The <em>floor</em> follows the virtual time of the lanes that are served, without their deposits. A
 * lane that becomes ready is raised to it. One that was idle starts a step above it, so that a stream of new keys moves the
 * floor too, and cannot hold up an old key for ever.
 *
 * <p><b>Debt.</b> A lane that goes idle above the floor is remembered until the floor has reached it, or its whole tier is
 * idle. The floor can stand still for long, so beyond {@link #SPARE_DEBTORS} the least debts are forgiven.
 *
 * <p><b>Priorities.</b> Each priority is a tier with a floor of its own. The highest that has a ready lane goes next,
 * unless it has gone {@link #STREAK} times in a row past a lower one. Then the choice passes down, by the same rule.
 */
final class Scheduler {
    static final int STREAK = 9;

    /** The longest step, in nanoseconds. Otherwise it is the mean time of all jobs. */
    static final long LONGEST_STEP = 1_000_000;

    /** How many lanes one choice charges, and how many debtors it forgets, at most. */
    static final int MOST_CHORES = 16;

    /** By how many a tier's debtors may outnumber its active lanes. */
    static final int SPARE_DEBTORS = 1_024;

    /** A new sample counts for one part in so many of a mean. */
    static final int SMOOTHING = 4;

    private final boolean chargesTime;
    private final LaneTable table = new LaneTable();
    private final @Nullable Tier[] tiers = new Tier[Rules.TOP_PRIORITY + 1];
    private int topTier;
    private int size;
    private int running;
    private long tickets;
    private long now;
    private long meter;

    /** The recent mean time or cost of all nodes, or 0 if there has been none. */
    private long mean;

    Scheduler(boolean chargesTime) {
        this.chargesTime = chargesTime;
    }

    int size() {
        return size;
    }

    int running() {
        return running;
    }

    long now() {
        return now;
    }

    Collection<Lane> lanes() {
        return table.all();
    }

    /** Sets the time, in nanoseconds, of the changes that follow. */
    void advanceTo(long time) {
        if (hasReady()) {
            meter += time - now;
        }
        now = time;
    }

    @Nullable
    Lane find(Key key) {
        return table.find(key);
    }

    /** Finds or makes a key's lane, and gives it the key's settings. A caller that leaves it unused owes a {@link #place}. */
    Lane open(Key key) {
        if (tiers[key.priority()] == null) {
            tiers[key.priority()] = new Tier();
            topTier = Math.max(topTier, key.priority());
        }
        Lane lane = table.find(key);
        if (lane == null) {
            lane = table.create(key);
            lane.rank = tierOf(lane).floor;
            return lane;
        }
        Key old = lane.key;
        if (old.weight() != key.weight() || old.slots() != key.slots() || old.priority() != key.priority()) {
            chargeRunning(lane);
            lane.unlink();
            lane.key = key;
            lane.remainder = Math.min(lane.remainder, key.weight() - 1);
            if (old.priority() != key.priority()) {
                lane.rank = tierOf(lane).floor + lane.deposits;
            }
            if (lane.size > 0 || lane.running > 0) {
                place(lane);
            }
        } else if (old.capacity() != key.capacity()) {
            lane.key = key;
        }
        return lane;
    }

    /** Queues a node at the back of its lane. */
    void addLast(Node node) {
        Lane lane = node.lane;
        if (lane.size == 0) {
            join(lane);
        }
        lane.nodes.addLast(node);
        resize(lane, 1);
    }

    /** Returns a node that was removed to the front of its lane, which keeps its place among the lanes. */
    void putBack(Node node) {
        node.lane.nodes.addFirst(node);
        resize(node.lane, 1);
    }

    /** Takes a node out of its lane, at no charge. */
    void remove(Node node) {
        node.unlink();
        resize(node.lane, -1);
    }

    private void resize(Lane lane, int change) {
        lane.size += change;
        size += change;
        place(lane);
    }

    private void join(Lane lane) {
        Tier tier = tierOf(lane);
        long step = chargesTime ? Math.min(mean, LONGEST_STEP) : mean;
        step = Math.max(1, step / lane.key.weight());
        if (chargesTime && lane.running > 0) {
            chargeRunning(lane);
            step = 0;
        } else if (chargesTime) {
            Lane least = lesser(leastOf(tier.ready), lesser(leastOf(tier.held), leastOf(tier.busy)));
            if (least != null) {
                tier.raiseFloorTo(least);
            }
        }
        lane.unlink();
        lane.ticket = tickets++;
        lane.entryStep += Math.max(0, Math.min(step, tier.floor + step - lane.rank));
        raise(lane, tier.floor + step);
    }

    private static @Nullable Lane lesser(@Nullable Lane one, @Nullable Lane other) {
        return one == null || (other != null && other.precedes(one)) ? other : one;
    }

    private void raise(Lane lane, long least) {
        if (lane.rank - least <= 0) {
            lane.rank = least;
            lane.remainder = 0;
            lane.ticket = tickets++;
        }
    }

    boolean hasReady() {
        return size > 0 && nextTier() != null;
    }

    /** The node whose turn it is, if a lane is ready. */
    @Nullable
    Node next() {
        Tier tier = size == 0 ? null : nextTier();
        Lane lane = tier == null ? null : leastOf(tier.ready);
        return lane == null ? null : lane.nodes.first;
    }

    /** The node that leaves next for a consumer that needs no slot. Lanes with no free slot come after all others. */
    @Nullable
    Node peek() {
        Node node = next();
        for (int priority = topTier; node == null && priority >= 0; priority--) {
            Lane lane = first(priority, false);
            node = lane == null ? null : lane.nodes.first;
        }
        return node;
    }

    private @Nullable Tier nextTier() {
        Tier chosen = null;
        for (int priority = topTier; priority >= 0 && (chosen == null || chosen.streak >= STREAK); priority--) {
            Tier tier = tiers[priority];
            if (tier != null && !tier.ready.isEmpty()) {
                chosen = tier;
            }
        }
        return chosen;
    }

    private @Nullable Lane leastOf(Heap<Lane> heap) {
        for (int i = 0; i < MOST_CHORES && heap.first != null && chargeRunning(heap.first); i++) {
            // Another lane may have come to the top.
        }
        return heap.first;
    }

    /** Spends the turn of a node that leaves for good, and will not run here. The caller removes it afterwards. */
    void spend(Node node) {
        node.lane.entryStep = 0;
        if (node.lane.hasFreeSlot()) {
            beginTurn(node.lane);
        }
        charge(node.lane, costOf(node));
        if (!chargesTime) {
            mean = smoothed(mean, node.cost);
        }
    }

    /** What {@link #spend} would charge. */
    long costOf(Node node) {
        return chargesTime ? Math.max(1, mean) : node.cost;
    }

    /** Gives a queued job a slot of its lane. Only one that starts {@code inTurn} moves the floor. */
    void start(Job job, boolean inTurn) {
        Lane lane = job.lane;
        lane.entryStep = 0;
        chargeRunning(lane);
        if (inTurn) {
            beginTurn(lane);
        }
        if (chargesTime) {
            job.deposit = Math.max(1, (lane.mean == 0 ? mean : lane.mean) / lane.key.weight());
            lane.deposits += job.deposit;
            move(lane, job.deposit);
        } else {
            charge(lane, 1);
        }
        job.startedAt = now;
        lane.running++;
        running++;
        remove(job);
    }

    /** Frees the slot of a job that was started. */
    void end(Job job) {
        Lane lane = job.lane;
        if (chargesTime) {
            chargeRunning(lane);
            lane.deposits -= job.deposit;
            move(lane, -job.deposit);
            lane.mean = smoothed(lane.mean, now - job.startedAt);
            mean = smoothed(mean, now - job.startedAt);
        }
        lane.running--;
        running--;
        place(lane);
    }

    private static long smoothed(long mean, long sample) {
        return mean == 0 ? sample : mean + (sample - mean) / SMOOTHING;
    }

    private void beginTurn(Lane lane) {
        Tier own = tierOf(lane);
        own.raiseFloorTo(lane);
        forgetDebtors(own, MOST_CHORES, false);
        boolean passesLower = false;
        for (int priority = 0; priority <= topTier; priority++) {
            Tier tier = tiers[priority];
            if (tier != null && priority < lane.key.priority()) {
                passesLower |= !tier.ready.isEmpty();
            } else if (tier != null) {
                tier.streak = tier == own && passesLower ? tier.streak + 1 : 0;
            }
        }
    }

    /** Returns whether there was anything to charge. */
    private boolean chargeRunning(Lane lane) {
        long used = chargesTime ? lane.running * (meter - lane.chargedUntil) : 0;
        lane.chargedUntil = meter;
        if (used > 0) {
            charge(lane, used);
        }
        return used > 0;
    }

    private void charge(Lane lane, long amount) {
        long owed = lane.remainder + amount;
        int weight = lane.key.weight();
        long time = weight == 1 ? owed : owed / weight;
        lane.remainder = owed - time * weight;
        if (time != 0) {
            move(lane, time);
        }
    }

    private void move(Lane lane, long time) {
        Heap<Lane> heap = lane.heap;
        boolean alone = lane.parent == null && lane.left == null;
        if (!alone) {
            lane.unlink();
        }
        lane.rank += time;
        lane.ticket = tickets++;
        if (!alone && heap != null) {
            heap.add(lane);
        }
    }

    /** Puts a lane where its state says that it belongs. */
    void place(Lane lane) {
        Tier tier = tierOf(lane);
        if (lane.size > 0 && lane.hasFreeSlot()) {
            if (lane.heap != tier.ready) {
                lane.unlink();
                if (lane.rank - tier.floor < 0) {
                    raise(lane, tier.floor);
                }
                tier.ready.add(lane);
            }
        } else if (lane.size > 0 || lane.running > 0) {
            Heap<Lane> heap = lane.size > 0 ? tier.held : tier.busy;
            if (lane.heap != heap) {
                heap.add(lane);
            }
        } else {
            retire(lane, tier);
        }
    }

    private void retire(Lane lane, Tier tier) {
        lane.unlink();
        if (lane.wantsRoom()) {
            return;
        }
        lane.rank -= lane.entryStep;
        lane.entryStep = 0;
        if (tier.isOwedBy(lane)) {
            tier.debtors.add(lane);
        } else {
            table.forget(lane);
        }
        for (int priority = 0; priority <= topTier; priority++) {
            Tier each = tiers[priority];
            if (each != null) {
                int active = each.ready.size + each.held.size + each.busy.size;
                forgetDebtors(each, each.debtors.size - (active == 0 ? 0 : active + SPARE_DEBTORS), true);
            }
        }
    }

    private void forgetDebtors(Tier tier, int most, boolean forgives) {
        for (int i = 0; i < most; i++) {
            Lane lane = tier.debtors.first;
            if (lane == null || (!forgives && tier.isOwedBy(lane))) {
                return;
            }
            lane.unlink();
            lane.rank = tier.floor;
            table.forget(lane);
        }
    }

    /** The first of the ready or of the held lanes of a priority. Its children in the heap lead to the others. */
    @Nullable
    Lane first(int priority, boolean ready) {
        Tier tier = tiers[priority];
        return tier == null ? null : (ready ? tier.ready : tier.held).first;
    }

    @SuppressWarnings("NullAway") // opening the lane made its tier
    private Tier tierOf(Lane lane) {
        return tiers[lane.key.priority()];
    }

    /** The lanes of one priority. */
    private static final class Tier {
        final Heap<Lane> ready = new Heap<>();

        /** The lanes that have a node and no free slot. */
        final Heap<Lane> held = new Heap<>();

        /** The lanes that have a running job and no node. */
        final Heap<Lane> busy = new Heap<>();

        final Heap<Lane> debtors = new Heap<>();
        long floor;

        /** How many times in a row it has gone past a lower tier. */
        int streak;

        void raiseFloorTo(Lane lane) {
            floor += Math.max(0, lane.rank - lane.deposits - floor);
        }

        /** Whether the lane would start later than a new one may. */
        boolean isOwedBy(Lane lane) {
            return lane.rank - floor > 1;
        }
    }
}
