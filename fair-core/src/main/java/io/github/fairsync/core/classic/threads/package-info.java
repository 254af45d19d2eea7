/** Runs the algorithms on real threads: volatile registers, slots, back-off, and the {@code Ring} and {@code Lock} views. */
@NullMarked
package io.github.fairsync.core.classic.threads;

import org.jspecify.annotations.NullMarked;
