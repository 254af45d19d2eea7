/**
 * Replacements for the collections of {@code java.util.concurrent}, each with the bound that
 * {@link io.github.fairsync.core.Fairness} describes.
 */
@NullMarked
package io.github.fairsync.collections;

import org.jspecify.annotations.NullMarked;
