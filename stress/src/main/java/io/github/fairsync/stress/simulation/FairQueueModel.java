package io.github.fairsync.stress.simulation;

/** {@code FairQueue}: a linked queue with a ring at each end, whose word is on that end's cache line. */
final class FairQueueModel implements Structure {
    /** The accesses in a call by a lone thread. */
    static final int ACCESSES = LinkedQueueModel.ACCESSES + 2 * RingModel.ACCESSES;

    private final LinkedQueueModel queue;
    private final RingModel enqueue;
    private final RingModel dequeue;

    FairQueueModel(Machine machine, CongestionModel congestion) {
        CacheLine tail = machine.newLine();
        CacheLine head = machine.newLine();
        queue = new LinkedQueueModel(machine, tail, head);
        enqueue = new RingModel(machine, tail, congestion);
        dequeue = new RingModel(machine, head, congestion);
    }

    @Override
    public void call(Strand thread, Runnable then) {
        enqueue.enter(thread, () -> queue.offer(thread, () -> enqueue.exit(thread, () -> poll(thread, then))));
    }

    private void poll(Strand thread, Runnable then) {
        dequeue.enter(thread, () -> queue.poll(thread, () -> dequeue.exit(thread, then)));
    }
}
