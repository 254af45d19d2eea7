/** Starts other JVMs, and sees that none outlives its purpose. */
@NullMarked
package io.github.fairsync.stress.process;

import org.jspecify.annotations.NullMarked;
