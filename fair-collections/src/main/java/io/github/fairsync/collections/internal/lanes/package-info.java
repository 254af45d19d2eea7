/**
 * Queues by key, and the scheduler that chooses among them. They stand behind {@code FairWorkQueue}, the pools and
 * {@code KeyedSemaphore}. Not API.
 */
@NullMarked
package io.github.fairsync.collections.internal.lanes;

import org.jspecify.annotations.NullMarked;
