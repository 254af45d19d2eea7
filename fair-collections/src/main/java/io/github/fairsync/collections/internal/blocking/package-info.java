/**
 * The machinery of {@code FairBlockingQueue}: a counted list, and the two gates that guard it. It may use the core's
 * rooms, and {@code internal}. Not API.
 */
@NullMarked
package io.github.fairsync.collections.internal.blocking;

import org.jspecify.annotations.NullMarked;
