/**
 * The machinery of {@code FairWorkQueue} and of the pools' queues: lanes in rotation, their room, and the lock round
 * both. It may use the core's rooms, and {@code internal}. Not API.
 */
@NullMarked
package io.github.fairsync.collections.internal.lanes;

import org.jspecify.annotations.NullMarked;
