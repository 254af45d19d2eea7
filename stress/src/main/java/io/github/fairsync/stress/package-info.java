/** The command line of the stress jar, one class for each subcommand. */
@NullMarked
package io.github.fairsync.stress;

import org.jspecify.annotations.NullMarked;
