/** A phase-fair read-write lock. {@link io.github.fairsync.core.internal.readwrite.WriteSide} has the overview. */
@NullMarked
package io.github.fairsync.core.internal.readwrite;

import org.jspecify.annotations.NullMarked;
