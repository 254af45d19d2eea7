/** Mutual exclusion with bounded bypass, reentrancy and conditions. */
@NullMarked
package io.github.fairsync.core.internal.lock;

import org.jspecify.annotations.NullMarked;
