/** The jcstress tests. Give each two actors at most: on two cores a larger test is skipped, which fails the run. */
@NullMarked
package io.github.fairsync.stress.races;

import org.jspecify.annotations.NullMarked;
