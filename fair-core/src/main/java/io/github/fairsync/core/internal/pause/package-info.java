/**
 * Pauses, which keep a crowd of threads from forming a convoy. {@link io.github.fairsync.core.internal.pause.PauseRules}
 * has the overview.
 */
@NullMarked
package io.github.fairsync.core.internal.pause;

import org.jspecify.annotations.NullMarked;
