package io.github.fairsync.stress.simulation;

import java.util.ArrayDeque;
import java.util.Queue;

/**
 * A lock-free linked queue. An attempt reads an end and a node, and then tries a compare-and-set on the node. Every
 * second success moves the end. A thread that fails starts again from the end, with no back-off.
 */
final class LinkedQueueModel implements Structure {
    /** The accesses in a call by a lone thread. */
    static final int ACCESSES = 7;

    private static final int NODE_SLOTS = CacheLine.SLOTS / 2;

    private final Machine machine;
    private final CacheLine tail;
    private final CacheLine head;
    private final Queue<CacheLine> nodes = new ArrayDeque<>();
    private CacheLine last;
    private long offers;
    private long polls;

    /** The two ends may be on one line. */
    LinkedQueueModel(Machine machine, CacheLine tail, CacheLine head) {
        this.machine = machine;
        this.tail = tail;
        this.head = head;
        last = machine.newLine();
    }

    @Override
    public void call(Strand thread, Runnable then) {
        offer(thread, () -> poll(thread, then));
    }

    void offer(Strand thread, Runnable then) {
        thread.read(tail, () -> {
            CacheLine node = last;
            thread.read(node, () -> {
                if (node != last) {
                    offer(thread, then);
                } else {
                    thread.write(node, () -> link(thread, node, then));
                }
            });
        });
    }

    private void link(Strand thread, CacheLine node, Runnable then) {
        if (node != last) {
            offer(thread, then);
            return;
        }
        int slot = NODE_SLOTS + (int) (offers % NODE_SLOTS);
        last = new CacheLine(slot, thread.core, machine.costs.of(Cost.TRANSFER));
        nodes.add(last);
        move(thread, tail, ++offers, then);
    }

    /** Each poll follows its own thread's offer, so there is always an element. */
    void poll(Strand thread, Runnable then) {
        thread.read(head, () -> {
            CacheLine node = nodes.element();
            thread.read(node, () -> {
                if (node != nodes.element()) {
                    poll(thread, then);
                } else {
                    thread.write(node, () -> claim(thread, node, then));
                }
            });
        });
    }

    private void claim(Strand thread, CacheLine node, Runnable then) {
        if (node != nodes.element()) {
            poll(thread, then);
            return;
        }
        nodes.remove();
        move(thread, head, ++polls, then);
    }

    private static void move(Strand thread, CacheLine end, long successes, Runnable then) {
        if (successes % 2 == 0) {
            thread.write(end, then);
        } else {
            then.run();
        }
    }
}
