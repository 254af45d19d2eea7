/**
 * What the hardware and the JVM ask of us: padding between hot fields, room on the stack, and virtual threads.
 *
 * <p>The library makes its atomic accesses through field updaters. A {@code VarHandle} links each call site on first use,
 * which takes heap and a deep stack, and the first use may be an exit that must not fail.
 */
@NullMarked
package io.github.fairsync.core.internal.platform;

import org.jspecify.annotations.NullMarked;
