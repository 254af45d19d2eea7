/**
 * The jcstress tests. Give each two actors at most: on two cores a larger test is skipped, which fails the run.
 *
 * <p>A race that several classes run is an abstract class, with a nested test for each. jcstress inherits outcomes but
 * not actors, so each of those tests names its actors again.
 */
@NullMarked
package io.github.fairsync.stress.races;

import org.jspecify.annotations.NullMarked;
