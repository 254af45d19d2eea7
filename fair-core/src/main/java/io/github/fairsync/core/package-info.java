/**
 * Rings, locks and permits with a bound on how often a thread is overtaken. {@link io.github.fairsync.core.Fairness}
 * states the guarantee that they share.
 */
@NullMarked
package io.github.fairsync.core;

import org.jspecify.annotations.NullMarked;
