/**
 * Makes requests wait in order until some state can serve them. {@code Synchronizer} has the overview. The semaphores,
 * the blocking queue and the lanes supply their state and their rule for who is next.
 */
@NullMarked
package io.github.fairsync.core.internal.sync;

import org.jspecify.annotations.NullMarked;
