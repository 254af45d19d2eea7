/**
 * The non-blocking structures under the fair collections. They know no ring: some thread always makes progress, but any
 * one thread can be overtaken without bound.
 */
@NullMarked
package io.github.fairsync.collections.nonblocking;

import org.jspecify.annotations.NullMarked;
