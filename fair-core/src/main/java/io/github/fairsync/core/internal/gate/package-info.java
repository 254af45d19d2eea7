/**
 * Fair access to what may run out: permits, elements, or room for elements. It may use every room but {@code ring}.
 */
@NullMarked
package io.github.fairsync.core.internal.gate;

import org.jspecify.annotations.NullMarked;
