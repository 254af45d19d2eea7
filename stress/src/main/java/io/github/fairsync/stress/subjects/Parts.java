package io.github.fairsync.stress.subjects;

import java.util.Queue;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;

/**
 * The structures that a whole program is built from.
 *
 * @param locks makes a new lock each time
 * @param queue has room for whatever the workloads offer
 * @param counters adds the {@code Long} that is put to the key's sum, with a map's {@code merge}
 */
public record Parts(Supplier<Lock> locks, Queue<Object> queue, Store counters) {}
