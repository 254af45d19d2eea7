/** The machinery of {@code FairBlockingQueue}: a counted list, and a synchronizer at each of its ends. */
@NullMarked
package io.github.fairsync.collections.internal.blocking;

import org.jspecify.annotations.NullMarked;
