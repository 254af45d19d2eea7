/** What can be measured: our classes and their peers, by name. */
@NullMarked
package io.github.fairsync.stress.subjects;

import org.jspecify.annotations.NullMarked;
