package io.github.fairsync.stress.simulation;

import java.util.List;

/** The classes that can be simulated, under the names that {@code compare} gives them. */
public enum Model {
    FAIR_QUEUE("FairQueue", Cost.FAIR_QUEUE, FairQueueModel.ACCESSES),
    UNFAIR_JDK_QUEUE("ConcurrentLinkedQueue", Cost.UNFAIR_JDK_QUEUE, LinkedQueueModel.ACCESSES),
    FAIR_JDK_QUEUE("ArrayBlockingQueue-fair", Cost.FAIR_JDK_QUEUE, 2 * JdkLockModel.ACCESSES),
    FAIR_LOCK("FairLock", Cost.FAIR_LOCK, FairLockModel.ACCESSES),
    UNFAIR_JDK_LOCK("ReentrantLock", Cost.UNFAIR_JDK_LOCK, JdkLockModel.ACCESSES),
    FAIR_JDK_LOCK("ReentrantLock-fair", Cost.FAIR_JDK_LOCK, JdkLockModel.ACCESSES);

    /** The time of a call by a lone thread, which is spread evenly over its accesses to memory. */
    final Cost call;

    final int accesses;
    private final String subject;

    Model(String subject, Cost call, int accesses) {
        this.subject = subject;
        this.call = call;
        this.accesses = accesses;
    }

    /** Returns the library's class of this kind, then its unfair peer, and then its fair one. */
    public List<Model> family() {
        List<Model> queues = List.of(FAIR_QUEUE, UNFAIR_JDK_QUEUE, FAIR_JDK_QUEUE);
        return queues.contains(this) ? queues : List.of(FAIR_LOCK, UNFAIR_JDK_LOCK, FAIR_JDK_LOCK);
    }

    /** Whether this is one of the library's classes. */
    public boolean isOurs() {
        return family().get(0) == this;
    }

    Structure build(Machine machine, Scene scene) {
        return switch (this) {
            case FAIR_QUEUE -> new FairQueueModel(machine, new CongestionModel(machine, scene));
            case FAIR_LOCK -> new FairLockModel(machine, new CongestionModel(machine, scene));
            case UNFAIR_JDK_LOCK, FAIR_JDK_LOCK -> new JdkLockModel(machine, this == FAIR_JDK_LOCK);
            case UNFAIR_JDK_QUEUE -> {
                CacheLine ends = machine.newLine();
                yield new LinkedQueueModel(machine, ends, ends);
            }
            case FAIR_JDK_QUEUE -> {
                Structure lock = new JdkLockModel(machine, true);
                yield (thread, then) -> lock.call(thread, () -> lock.call(thread, then));
            }
        };
    }

    @Override
    public String toString() {
        return subject;
    }
}
