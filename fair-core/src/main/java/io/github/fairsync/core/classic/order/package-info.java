/** Algorithms that keep things in order: bounded timestamps and the one-producer one-consumer queue. */
@NullMarked
package io.github.fairsync.core.classic.order;

import org.jspecify.annotations.NullMarked;
