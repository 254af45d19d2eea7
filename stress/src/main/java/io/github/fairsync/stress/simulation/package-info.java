/**
 * A seeded discrete-event model of the {@code paced} workload on a machine with any number of cores. The ring's
 * transitions and the rules for pauses are the library's own; all else is modelled. A simulation runs in one
 * thread, and nothing in it is thread-safe. All times are in nanoseconds.
 */
@NullMarked
package io.github.fairsync.stress.simulation;

import org.jspecify.annotations.NullMarked;
