/**
 * The machinery of {@code FairMap}: a table with a line for each key, the stores that run updates in those lines, and the
 * views that any concurrent map can use. It may use {@code collections.internal}, and the core's {@code nesting}, {@code
 * platform}, {@code ring}, {@code sideline} and {@code waiting}. Not API.
 */
@NullMarked
package io.github.fairsync.collections.internal.map;

import org.jspecify.annotations.NullMarked;
