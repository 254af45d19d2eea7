/** One-shot algorithms: consensus, renaming and splitters. */
@NullMarked
package io.github.fairsync.core.classic.agreement;

import org.jspecify.annotations.NullMarked;
