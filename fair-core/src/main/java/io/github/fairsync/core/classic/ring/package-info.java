/** The rings of Taubenfeld, <cite>Fair Synchronization</cite>. Line numbers in comments are the paper's. */
@NullMarked
package io.github.fairsync.core.classic.ring;

import org.jspecify.annotations.NullMarked;
