/** Loads the service over loopback, and prints what its tenants see. */
@NullMarked
package io.github.fairsync.example.load;

import org.jspecify.annotations.NullMarked;
