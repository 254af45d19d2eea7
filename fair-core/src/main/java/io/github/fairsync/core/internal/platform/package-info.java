/**
 * What the hardware and the JVM ask of us: padding between hot fields, and room on the stack. It uses no other room.
 *
 * <p>Every room makes its atomic accesses through field updaters. A {@code VarHandle} links each call site on first use,
 * which takes heap and a deep stack, and the first use may be an exit that must not fail.
 */
@NullMarked
package io.github.fairsync.core.internal.platform;

import org.jspecify.annotations.NullMarked;
