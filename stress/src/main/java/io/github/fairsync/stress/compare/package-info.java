/** Plans a comparison, forks a JVM for each trial and takes the medians. */
@NullMarked
package io.github.fairsync.stress.compare;

import org.jspecify.annotations.NullMarked;
