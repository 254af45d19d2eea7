/** Keeps callers' code, which some updates have to run, from deadlocking when it calls the library again. */
@NullMarked
package io.github.fairsync.core.internal.nesting;

import org.jspecify.annotations.NullMarked;
