/**
 * Stepping aside: notices congestion, and parks and wakes threads as {@code roster} decides. It may use
 * {@code platform}, {@code waiting}, {@code nesting} and {@code roster}.
 */
@NullMarked
package io.github.fairsync.core.internal.sideline;

import org.jspecify.annotations.NullMarked;
