/** The count behind {@code FairSemaphore}, and its rule for who is next. */
@NullMarked
package io.github.fairsync.core.internal.semaphore;

import org.jspecify.annotations.NullMarked;
