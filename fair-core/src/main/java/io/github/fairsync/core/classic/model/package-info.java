/**
 * The papers' model of computation: numbered threads that share atomic registers and wait by polling them. The
 * algorithms see nothing else, so the same classes run on real threads and under a checker that orders every access.
 *
 * <p>An algorithm keeps no mutable field and is deterministic: what a call does next depends only on its arguments and
 * on the values it has read.
 */
@NullMarked
package io.github.fairsync.core.classic.model;

import org.jspecify.annotations.NullMarked;
