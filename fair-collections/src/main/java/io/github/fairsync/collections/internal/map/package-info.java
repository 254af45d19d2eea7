/** The machinery of {@code FairMap}: a table with a lock for each key, the stores that run updates under those locks, and the views that any concurrent map can use. */
@NullMarked
package io.github.fairsync.collections.internal.map;

import org.jspecify.annotations.NullMarked;
