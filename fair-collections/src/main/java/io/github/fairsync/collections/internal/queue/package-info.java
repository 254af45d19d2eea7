/**
 * What stands between the rings of a {@code FairQueue} or {@code FairStack}: the lock-free algorithms, and callers'
 * queues. It may use {@code collections.internal}, and the core's {@code ring}, {@code sideline} and {@code platform}.
 */
@NullMarked
package io.github.fairsync.collections.internal.queue;

import org.jspecify.annotations.NullMarked;
