/**
 * What stands between the rings of a {@code FairQueue} or {@code FairStack}: the lock-free algorithms, and callers'
 * queues. It may use the core's {@code ring}, {@code sideline} and {@code platform}, and no public collection.
 */
@NullMarked
package io.github.fairsync.collections.internal.queue;

import org.jspecify.annotations.NullMarked;
