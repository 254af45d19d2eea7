/**
 * The decisions of stepping aside: who steps aside, when a shift ends, and how many threads run. Nothing here reads a
 * clock, parks, or knows a thread or the number of cores. Times and counts come in as arguments, so a test or a
 * simulator can drive it. All times are in nanoseconds. It may use {@code platform}.
 */
@NullMarked
package io.github.fairsync.core.internal.roster;

import org.jspecify.annotations.NullMarked;
