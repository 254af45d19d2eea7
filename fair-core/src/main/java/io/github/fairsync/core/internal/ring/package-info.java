/**
 * The ring, and the way of an operation through it under a policy. It may use {@code platform}, {@code waiting}, {@code
 * nesting} and {@code sideline}.
 */
@NullMarked
package io.github.fairsync.core.internal.ring;

import org.jspecify.annotations.NullMarked;
