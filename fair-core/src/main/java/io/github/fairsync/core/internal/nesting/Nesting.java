package io.github.fairsync.core.internal.nesting;

import io.github.fairsync.core.internal.platform.Headroom;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * One update that runs callers' code (a function, {@code equals}, a wrapped base), which may in turn call the library.
 *
 * <pre>{@code
 * Nesting call = Nesting.begin(this);
 * try {
 *     return base.offer(element);
 * } finally {
 *     call.end();
 * }
 * }</pre>
 *
 * <p>A nested update of the <em>same</em> object always throws {@link IllegalStateException}: it could make the outer
 * one retry for ever. A nested update of <em>another</em> object always completes. It passes that object's ring as
 * usual, unless to wait would deadlock; then it goes round the ring, which is safe because a ring excludes nobody.
 *
 * <p>Only a thread that is inside something while it waits can be part of a deadlock. Each such thread joins one queue,
 * and then searches the waits ahead of it for a path from what it wants to what it is inside. The last thread to join a
 * cycle sees all the rest of it, so it goes round, and the others wait for it as usual.
 *
 * <p>A ring in which callers' code never runs needs none of this. If such code runs in some of a ring's operations,
 * the others may enter it directly, provided that {@link #isNested()} is false.
 */
public final class Nesting {
    private static final int SLOTS = 256;

    /** Keeps each slot on a cache line of its own. */
    private static final int STRIDE = 16;

    /** Counts threads that are in a call, by thread id. A zero spares a thread the look at {@link #INNERMOST}. */
    private static final AtomicIntegerArray CALLERS = new AtomicIntegerArray((SLOTS + 1) * STRIDE);

    /** A cell for each thread's innermost call. It is a JDK type, so that an idle thread pins no class loader. */
    private static final ThreadLocal<@Nullable Object[]> INNERMOST = ThreadLocal.withInitial(() -> new Object[1]);

    private static final Queue<Wait> WAITS = new ConcurrentLinkedQueue<>();

    static {
        // Linking a call site takes heap and stack, so link now the one that end() needs.
        CALLERS.getAndAdd(0, 0);
    }

    // Other threads read these fields only while an inner call waits. Joining WAITS publishes them.
    private final @Nullable Object[] cell;
    private final @Nullable Nesting outer;
    private final Object owner;
    private @Nullable Object entered;

    private Nesting(@Nullable Object[] cell, Object owner) {
        this.cell = cell;
        this.outer = (Nesting) cell[0];
        this.owner = owner;
    }

    /** Whether the current thread is between a {@link #begin} and its {@link #end}. */
    public static boolean isNested() {
        return CALLERS.get(slot()) != 0 && INNERMOST.get()[0] != null;
    }

    /**
     * Begins an update of {@code owner}. The caller must {@link #end} it in a {@code finally} block.
     *
     * @throws IllegalStateException if the current thread is already updating {@code owner}
     */
    public static Nesting begin(Object owner) {
        Headroom.require();
        Nesting call = new Nesting(INNERMOST.get(), owner);
        requireOutside(call.outer, owner);
        if (call.outer == null) {
            CALLERS.getAndAdd(slot(), 1);
        }
        call.cell[0] = call;
        return call;
    }

    /** Throws as {@link #begin} would, but begins nothing. */
    public static void requireOutside(Object owner) {
        requireOutside((Nesting) INNERMOST.get()[0], owner);
    }

    private static void requireOutside(@Nullable Nesting innermost, Object owner) {
        if (isInside(innermost, owner)) {
            throw new IllegalStateException(
                    "recursive update: code that an update runs must not update the same object");
        }
    }

    /** Whether this is the only update that the thread is in, so that no wait of its own can be part of a cycle. */
    public boolean isOutermost() {
        return outer == null;
    }

    /** Whether an update further out is inside {@code place}. */
    public boolean isAlreadyInside(Object place) {
        return isInside(outer, place);
    }

    /** Runs {@code entry}, which waits for those inside {@code place}, unless they wait for this thread. */
    public boolean awaitUnlessCyclic(Object place, Runnable entry) {
        return await(outer, place, entry);
    }

    /** Records that the thread is inside {@code place} until {@link #end}. Call it at most once. */
    public void entered(Object place) {
        entered = place;
    }

    /** Ends the update. */
    public void end() {
        cell[0] = outer;
        if (outer == null) {
            CALLERS.getAndAdd(slot(), -1);
        }
    }

    /** Runs {@code waiting}, which lasts until other threads end their updates of {@code owner}, or skips a deadlock. */
    public static void await(Object owner, Runnable waiting) {
        if (isNested()) {
            await((Nesting) INNERMOST.get()[0], owner, waiting);
        } else {
            waiting.run();
        }
    }

    private static boolean await(@Nullable Nesting inside, Object wanted, Runnable waiting) {
        Wait wait = new Wait(new Edge(inside, wanted));
        try {
            WAITS.add(wait);
            if (leadsBack(wanted, inside, edgesAheadOf(wait))) {
                return false;
            }
            waiting.run();
            return true;
        } finally {
            wait.edge = null; // cannot fail; a later search unlinks it
        }
    }

    private static List<Edge> edgesAheadOf(Wait own) {
        List<Edge> edges = new ArrayList<>();
        Iterator<Wait> waits = WAITS.iterator();
        for (Wait wait = waits.next(); wait != own; wait = waits.next()) {
            Edge edge = wait.edge;
            if (edge == null) {
                waits.remove();
            } else {
                edges.add(edge);
            }
        }
        return edges;
    }

    /** Whether those inside {@code wanted} wait, directly or not, for {@code inside}. Follows each edge once. */
    private static boolean leadsBack(Object wanted, @Nullable Nesting inside, List<Edge> edges) {
        List<Object> reached = new ArrayList<>(List.of(wanted));
        for (int i = 0; i < reached.size(); i++) {
            Object target = reached.get(i);
            if (isInside(inside, target)) {
                return true;
            }
            edges.removeIf(edge -> isInside(edge.inside(), target) && reached.add(edge.wanted()));
        }
        return false;
    }

    private static boolean isInside(@Nullable Nesting innermost, Object ownerOrRing) {
        for (Nesting call = innermost; call != null; call = call.outer) {
            if (call.owner == ownerOrRing || call.entered == ownerOrRing) {
                return true;
            }
        }
        return false;
    }

    private static int slot() {
        return (((int) Thread.currentThread().getId() & (SLOTS - 1)) + 1) * STRIDE;
    }

    private record Edge(@Nullable Nesting inside, Object wanted) {}

    private static final class Wait {
        /** Null once the wait is over. */
        volatile @Nullable Edge edge;

        Wait(Edge edge) {
            this.edge = edge;
        }
    }
}
