/**
 * Stepping aside: which threads pause after their calls, and for how long, so that convoys drain and shares are even.
 * It may use {@code platform}, {@code waiting} and {@code nesting}.
 */
@NullMarked
package io.github.fairsync.core.internal.sideline;

import org.jspecify.annotations.NullMarked;
