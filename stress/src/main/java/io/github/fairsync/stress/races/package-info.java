/**
 * The jcstress tests. Give each two actors at most: on two cores a larger test is skipped, which fails the run.
 *
 * <p>jcstress does not inherit actors. So a race that several classes run is one test, whose actors call each in turn.
 */
@NullMarked
package io.github.fairsync.stress.races;

import org.jspecify.annotations.NullMarked;
