package io.github.fairsync.core.internal.nesting;

import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A wait by a thread that holds up others, which is the only kind that can be part of a deadlock. It is <em>called
 * off</em> if it closes a cycle. Its thread then goes round the ring, or throws if it waited for a lock.
 *
 * <p>A wait for a lock leads to its holder's wait, and a wait for a ring to the waits of the threads inside. Each wait
 * publishes itself and then follows those links, so the last to join a cycle sees all of it, and pays only for the waits
 * that it can reach. A lock that changes hands closes no cycle, because its new holder is running.
 *
 * <p>If a cycle has a wait for a ring, that one is called off: a ring excludes nobody, so only its bound suffers. In a
 * cycle of locks it is the youngest wait, so all who see the cycle choose the same one, and only one thread throws.
 * Such a cycle is read twice. A wait is used once, and its thread gains and releases nothing
 * during it, so two equal readings prove a deadlock.
 *
 * <p>A wait is published only when its thread is about to park, since most end sooner.
 */
public final class NestedWait extends Waiter {
    private static final AtomicLong AGES = new AtomicLong();

    /** The waits of the threads inside each ring. A ring does not know its members, and is here only while they wait. */
    private static final Map<Object, Set<NestedWait>> INSIDE = new ConcurrentHashMap<>();

    /** Something that one thread at a time holds. */
    public interface Exclusive {
        /** Returns the holder, if it is running callers' code. Any thread may ask. */
        @Nullable
        Caller holder();
    }

    private final long birth = AGES.getAndIncrement();
    private final Caller caller;

    /** An {@link Exclusive}, or else a ring. */
    private final Object wanted;

    /** False if the thread waits in code that is not ours, so that only it may call the wait off, and only beforehand. */
    private final boolean canGiveUp;

    private boolean published;
    private volatile boolean calledOff;

    NestedWait(Caller caller, Object wanted, boolean canGiveUp) {
        super(false, FOREVER);
        this.caller = caller;
        this.wanted = wanted;
        this.canGiveUp = canGiveUp;
    }

    /** Begins a wait of the current thread for a lock, which is a nested one if the thread holds up others. */
    public static Waiter forLock(Exclusive lock) {
        Caller caller = Caller.current();
        Waiter waiter = caller == null ? new Waiter(false, FOREVER) : new NestedWait(caller, lock, true);
        if (caller != null && caller == lock.holder()) {
            waiter.skipSpinning(); // it waits for itself, which is the shortest cycle
        }
        return waiter;
    }

    /** Initializes this class, and links its lambdas. */
    static void rehearse(Caller caller) {
        NestedWait wait = new NestedWait(caller, caller, true);
        wait.showIn(caller);
        wait.hideIn(caller);
    }

    @Override
    protected boolean isCalledOff() {
        if (!published) {
            published = true;
            publish();
        }
        return calledOff;
    }

    /** Publishes the wait, and breaks any cycle that it closes. */
    private void publish() {
        caller.waiting = this;
        for (Nesting call = caller.innermost; call != null; call = call.outer) {
            if (call.entered != null) {
                showIn(call.entered);
            }
        }
        NestedWait victim = victim();
        if (victim != null) {
            victim.calledOff = true;
            victim.wake();
        }
    }

    @Override
    public void finish() {
        if (published) {
            unpublish();
        }
        super.finish();
    }

    private void unpublish() {
        caller.waiting = null;
        try {
            for (Nesting call = caller.innermost; call != null; call = call.outer) {
                if (call.entered != null) {
                    hideIn(call.entered);
                }
            }
        } catch (VirtualMachineError e) {
            // A search ignores a wait that has ended.
        }
    }

    private void showIn(Object ring) {
        INSIDE.compute(ring, (same, waits) -> addTo(waits));
    }

    private void hideIn(Object ring) {
        INSIDE.computeIfPresent(ring, (same, waits) -> removeFrom(waits));
    }

    private Set<NestedWait> addTo(@Nullable Set<NestedWait> waits) {
        Set<NestedWait> all = waits == null ? ConcurrentHashMap.newKeySet() : waits;
        all.add(this);
        return all;
    }

    private @Nullable Set<NestedWait> removeFrom(Set<NestedWait> waits) {
        waits.remove(this);
        return waits.isEmpty() ? null : waits;
    }

    /** Returns the wait to call off, if this one is in a cycle. */
    private @Nullable NestedWait victim() {
        Set<NestedWait> path = new LinkedHashSet<>();
        NestedWait wait = this;
        while (wait != null && wait.wanted instanceof Exclusive && path.add(wait)) {
            wait = wait.holdersWait();
        }
        if (wait == null) {
            return null;
        }
        if (wait.wanted instanceof Exclusive) {
            return wait == this ? youngestIfStillStuck(new ArrayList<>(path)) : null;
        }
        if (!wait.leadsTo(this)) {
            return null;
        }
        return wait.canGiveUp ? wait : this;
    }

    private static @Nullable NestedWait youngestIfStillStuck(List<NestedWait> cycle) {
        NestedWait youngest = cycle.get(0);
        for (int i = 0; i < cycle.size(); i++) {
            NestedWait wait = cycle.get(i);
            if (wait.holdersWait() != cycle.get((i + 1) % cycle.size())) {
                return null;
            }
            youngest = wait.birth > youngest.birth ? wait : youngest;
        }
        return youngest;
    }

    private boolean leadsTo(NestedWait target) {
        Set<Object> followed = new HashSet<>();
        Deque<NestedWait> reached = new ArrayDeque<>(List.of(this));
        for (NestedWait wait = reached.poll(); wait != null; wait = reached.poll()) {
            if (wait.caller.waiting == wait && !wait.calledOff && followed.add(wait.wanted)) {
                for (NestedWait next : wait.successors()) {
                    if (next == target) {
                        return true;
                    }
                    reached.add(next);
                }
            }
        }
        return false;
    }

    private Set<NestedWait> successors() {
        NestedWait next = holdersWait();
        return next != null ? Set.of(next) : INSIDE.getOrDefault(wanted, Set.of());
    }

    private @Nullable NestedWait holdersWait() {
        Caller holder = wanted instanceof Exclusive lock ? lock.holder() : null;
        return holder == null ? null : holder.waiting;
    }
}
