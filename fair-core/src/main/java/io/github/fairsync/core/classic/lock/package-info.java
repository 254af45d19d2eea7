/** Entry and exit code for mutual exclusion and l-exclusion. */
@NullMarked
package io.github.fairsync.core.classic.lock;

import org.jspecify.annotations.NullMarked;
