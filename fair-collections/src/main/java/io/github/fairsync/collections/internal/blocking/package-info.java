/**
 * The machinery of {@code FairBlockingQueue}: a counted list, and the two gates that guard it. It may use the core's
 * rooms, and nothing else in this module. Not API.
 */
@NullMarked
package io.github.fairsync.collections.internal.blocking;

import org.jspecify.annotations.NullMarked;
