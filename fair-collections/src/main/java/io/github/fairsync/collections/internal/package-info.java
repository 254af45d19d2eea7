/** What the packages of this module share. Not API: it may change in any release. */
@NullMarked
package io.github.fairsync.collections.internal;

import org.jspecify.annotations.NullMarked;
