/**
 * Mutual exclusion with bounded bypass, reentrancy and conditions. It may use every room but {@code readwrite} and
 * {@code gate}.
 */
@NullMarked
package io.github.fairsync.core.internal.lock;

import org.jspecify.annotations.NullMarked;
