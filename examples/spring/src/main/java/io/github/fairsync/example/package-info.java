/**
 * A service that builds reports for tenants. It uses fairsync in {@code PoolConfiguration}, {@code FairOrders} and
 * {@code Rejections}. The Spring profile {@code jdk} runs it without.
 */
@NullMarked
package io.github.fairsync.example;

import org.jspecify.annotations.NullMarked;
