/**
 * A phase-fair read-write lock. {@link io.github.fairsync.core.internal.readwrite.WriteSide} has the overview. It may
 * use {@code platform}, {@code waiting}, {@code sideline} and {@code lock}.
 */
@NullMarked
package io.github.fairsync.core.internal.readwrite;

import org.jspecify.annotations.NullMarked;
