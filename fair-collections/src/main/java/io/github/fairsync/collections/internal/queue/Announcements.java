package io.github.fairsync.collections.internal.queue;

import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.platform.OutOfLine;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** The operations that have asked for help at one end of a queue, oldest first. Any thread may call any method. */
final class Announcements {
    /*
     * An operation takes a ticket by fetch-and-add, and is stored in the slot of that number. No two operations ever want the same
     * slot, so announcing never retries; and a thread that stalls before its store leaves a gap that hides no other
     * operation. (In a list joined by a swap, two such threads would hide everything between them.)
     *
     * The slots are the leaves of a tree of fixed depth, so any of them is reached in a fixed number of steps. A block
     * is made by the first ticket to need it, and dropped when all its tickets are done with. What is left is the path
     * to the next ticket, and one to each operation or gap. The 2^60 tickets last for millennia.
     *
     * latest   Null, or the operation that was announced last. Writing it ends a doorway. A helper reads it, carries out
     *          every operation that it then finds, and clears it if it is unchanged. Each operation is written there once, so null
     *          means that every operation that is past its doorway is over. Any thread can clear it, so a stalled one does
     *          not keep the others on the slow path.
     * unused   A stack of the tickets whose blocks could not be made for want of heap. Left open, each would be a gap for
     *          every later helper to step over.
     */

    private static final int BITS = 6;
    private static final int WIDTH = 1 << BITS;
    private static final int DEPTH = 10;

    /** How many slots and nodes {@link #helpBriefly} may visit. Reaching the first operation takes {@link #DEPTH}. */
    private static final int BRIEF_HELP = 40;

    private static final AtomicLongFieldUpdater<Announcements> TICKETS =
            AtomicLongFieldUpdater.newUpdater(Announcements.class, "tickets");
    private static final AtomicReferenceFieldUpdater<Announcements, Operation> LATEST =
            AtomicReferenceFieldUpdater.newUpdater(Announcements.class, Operation.class, "latest");
    private static final AtomicReferenceFieldUpdater<Announcements, Ticket> UNUSED =
            AtomicReferenceFieldUpdater.newUpdater(Announcements.class, Ticket.class, "unused");
    private static final AtomicLongFieldUpdater<Block> DONE = AtomicLongFieldUpdater.newUpdater(Block.class, "done");
    private static final OutOfLine.Path<Announcements, Operation> HELP = Announcements::help;

    private final Block root = new Block(null, 0, BITS * (DEPTH - 1));
    private volatile long tickets;
    private volatile @Nullable Operation latest;
    private volatile @Nullable Ticket unused;

    /** Makes an operation known, in a fixed number of steps. If the heap is full it throws, and the operation stays unknown. */
    void announce(Operation operation) {
        Ticket ticket = new Ticket();
        ticket.number = TICKETS.getAndIncrement(this);
        Block leaf;
        try {
            leaf = leafFor(ticket.number);
        } catch (OutOfMemoryError e) {
            keepUnused(ticket);
            throw e;
        }
        leaf.slots.set(leaf.slotOf(ticket.number), operation);
        latest = operation;
    }

    private Block leafFor(long ticket) {
        Block block = root;
        while (block.shift > 0) {
            block = block.childFor(ticket);
        }
        return block;
    }

    /** Pushes a ticket, or a stack of them. */
    private void keepUnused(Ticket top) {
        Ticket bottom = top;
        while (bottom.below != null) {
            bottom = bottom.below;
        }
        do {
            bottom.below = unused;
        } while (!UNUSED.compareAndSet(this, bottom.below, top));
    }

    /** Closes the gaps of the unused tickets, as far as the heap allows. It never throws. */
    void closeGaps() {
        Ticket ticket = unused == null ? null : UNUSED.getAndSet(this, null);
        for (; ticket != null; ticket = ticket.below) {
            try {
                Block leaf = leafFor(ticket.number);
                leaf.markDone(leaf.slotOf(ticket.number));
            } catch (OutOfMemoryError e) {
                keepUnused(ticket);
                return;
            }
        }
    }

    /** Carries out every operation that was announced before this call. */
    void help() {
        help(Long.MAX_VALUE);
    }

    /** Helps for at most a fixed number of steps, and returns whether that did all that {@link #help()} does. */
    boolean helpBriefly() {
        return help(BRIEF_HELP);
    }

    private boolean help(long budget) {
        Operation seen = latest;
        return seen == null || OutOfLine.run(HELP, this, seen, budget);
    }

    private boolean help(Operation seen, long budget) {
        Headroom.requireToRelease(); // a slot that is emptied must be marked too
        if (sweep(root, tickets, budget) < 0) {
            return false;
        }
        LATEST.compareAndSet(this, seen, null);
        return true;
    }

    /** Carries out the operations with tickets below a limit, in order. Returns the budget left, negative if it ran out. */
    private static long sweep(Block block, long limit, long budget) {
        long left = budget;
        for (long open = ~block.done; open != 0 && left >= 0; open &= open - 1) {
            int slot = Long.numberOfTrailingZeros(open);
            if (block.firstTicketOf(slot) >= limit) {
                break;
            }
            Object found = block.slots.get(slot);
            left--;
            if (found instanceof Block child) {
                left = sweep(child, limit, left);
            } else if (found instanceof Operation operation) {
                left = carryOut(operation, left);
                if (left >= 0 && block.slots.compareAndSet(slot, operation, null)) {
                    block.markDone(slot);
                }
            }
        }
        return left;
    }

    private static long carryOut(Operation operation, long budget) {
        long left = budget;
        while (left >= 0 && !operation.isOver()) {
            left -= operation.weight();
            if (left >= 0) {
                operation.advance();
            }
        }
        return left;
    }

    private static final class Ticket {
        long number;

        @Nullable
        Ticket below;
    }

    /** The slots for a range of tickets. They hold operations if the shift is 0, and otherwise smaller blocks. */
    private static final class Block {
        final AtomicReferenceArray<@Nullable Object> slots = new AtomicReferenceArray<>(WIDTH);
        final @Nullable Block parent;
        final long firstTicket;
        final int shift;

        /** A bit for each slot that has been emptied for good. Only the thread that emptied it adds the bit. */
        volatile long done;

        Block(@Nullable Block parent, long firstTicket, int shift) {
            this.parent = parent;
            this.firstTicket = firstTicket;
            this.shift = shift;
        }

        int slotOf(long ticket) {
            return (int) (ticket >>> shift) & (WIDTH - 1);
        }

        long firstTicketOf(int slot) {
            return firstTicket + ((long) slot << shift);
        }

        @SuppressWarnings("NullAway") // a child is not dropped while one of its tickets is out
        Block childFor(long ticket) {
            int slot = slotOf(ticket);
            if (slots.get(slot) instanceof Block child) {
                return child;
            }
            slots.compareAndSet(slot, null, new Block(this, firstTicketOf(slot), shift - BITS));
            return (Block) slots.get(slot);
        }

        void markDone(int slot) {
            if (DONE.addAndGet(this, 1L << slot) == -1 && parent != null) {
                int place = parent.slotOf(firstTicket);
                parent.slots.set(place, null);
                parent.markDone(place);
            }
        }
    }
}
