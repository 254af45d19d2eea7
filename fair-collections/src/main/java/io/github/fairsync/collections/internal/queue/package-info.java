/** What stands between the rings of a {@code FairQueue} or {@code FairStack}: the lock-free algorithms, and callers' queues. */
@NullMarked
package io.github.fairsync.collections.internal.queue;

import org.jspecify.annotations.NullMarked;
