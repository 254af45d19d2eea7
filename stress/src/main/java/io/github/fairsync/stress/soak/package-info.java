/** A long run of mixed operations, interrupts and time-outs on every class, checked as it goes. */
@NullMarked
package io.github.fairsync.stress.soak;

import org.jspecify.annotations.NullMarked;
