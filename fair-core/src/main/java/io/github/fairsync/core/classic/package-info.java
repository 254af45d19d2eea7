/**
 * Published synchronization algorithms, usable from real threads. They are here to be read, checked and compared; for
 * production use, prefer {@link io.github.fairsync.core}.
 *
 * <h2 id="slots">Slots</h2>
 *
 * <p>The algorithms are written for a fixed number of threads, which each constructor or factory takes. A thread is
 * given a slot when it begins to enter and gives it back when it has left. So any number of threads may use an
 * object, pooled and short-lived ones included, as long as no more than that number are inside or waiting at once. One
 * more gets an {@link java.lang.IllegalStateException}, and the object goes on working. For {@code Renaming} and
 * {@code NamingGrid} the number is that of the names that they give out, to whichever threads ask.
 *
 * <h2 id="waiting">Waiting</h2>
 *
 * <p>Nobody wakes a waiter. It spins, yields, and then polls between sleeps of up to a millisecond. Unless a method
 * declares {@link java.lang.InterruptedException}, an interrupt does not end the wait and is still pending on return.
 *
 * <p>All shared variables are volatile. Actions before an unlock <i>happen-before</i> actions after the next lock.
 */
@NullMarked
package io.github.fairsync.core.classic;

import org.jspecify.annotations.NullMarked;
