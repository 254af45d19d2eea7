/**
 * Fair access to what may run out: {@code Permits} for a semaphore, and a {@code Gate} for a queue's elements or its
 * room. In both, whoever makes a waiting request possible carries it out. It may use every room but {@code ring}.
 */
@NullMarked
package io.github.fairsync.core.internal.gate;

import org.jspecify.annotations.NullMarked;
