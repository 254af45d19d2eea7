/** The machinery of {@code FairExecutors}. It may use the core, and {@code lanes}. Not API. */
@NullMarked
package io.github.fairsync.collections.internal.pool;

import org.jspecify.annotations.NullMarked;
