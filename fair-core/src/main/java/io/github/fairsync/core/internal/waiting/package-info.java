/** How a thread waits, and the queue that it waits in. It knows nothing of what is waited for. */
@NullMarked
package io.github.fairsync.core.internal.waiting;

import org.jspecify.annotations.NullMarked;
