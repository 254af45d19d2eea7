/** The executors of {@code FairExecutors}: what happens to a task before and after its stay in the lanes. Not API. */
@NullMarked
package io.github.fairsync.collections.internal.pool;

import org.jspecify.annotations.NullMarked;
