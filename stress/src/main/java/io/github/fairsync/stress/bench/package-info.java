/** JMH benchmarks for the cost and allocation of one uncontended operation. */
@NullMarked
package io.github.fairsync.stress.bench;

import org.jspecify.annotations.NullMarked;
