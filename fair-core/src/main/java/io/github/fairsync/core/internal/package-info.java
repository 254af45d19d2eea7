/**
 * The machinery under the public classes. Not API: it may change in any release.
 *
 * <p>Every thread that waits does so as a {@code Waiter}, most often in a {@code Line}. {@code WordRing}, {@code Mutex}
 * and {@code Gate} decide when a wait ends, and each has a {@code Sideline} that drains its convoys.
 *
 * <p>Atomic access goes through field updaters. A {@code VarHandle} links each call site on first use, which takes
 * heap and a deep stack, and the first use may be an exit that must not fail.
 */
@NullMarked
package io.github.fairsync.core.internal;

import org.jspecify.annotations.NullMarked;
