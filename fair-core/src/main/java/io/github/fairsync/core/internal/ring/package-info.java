/** The ring, and the way of an operation through it under a policy. */
@NullMarked
package io.github.fairsync.core.internal.ring;

import org.jspecify.annotations.NullMarked;
