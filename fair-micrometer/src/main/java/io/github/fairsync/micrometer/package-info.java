/** Shows in a Micrometer registry which keys wait, and for how long. Start at {@link io.github.fairsync.micrometer.KeyedMetrics}. */
@NullMarked
package io.github.fairsync.micrometer;

import org.jspecify.annotations.NullMarked;
