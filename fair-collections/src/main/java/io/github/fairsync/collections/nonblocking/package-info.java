/**
 * Lock-free structures with no ring round them. Some thread always makes progress, and a stalled thread holds up nobody,
 * but any one thread can be overtaken without bound.
 *
 * <table class="striped">
 *   <caption>The fair form of each structure</caption>
 *   <tr><th scope="col">Structure</th><th scope="col">Inside a ring</th></tr>
 *   <tr><td>{@code MichaelScottQueue}</td><td>{@code FairQueue}</td></tr>
 *   <tr><td>{@code TreiberStack}</td><td>{@code FairStack}</td></tr>
 *   <tr><td>{@code HarrisList}</td><td>{@code FairSet}</td></tr>
 *   <tr><td>{@code HarrisHashMap}</td><td>{@code FairMap.wrap(new HarrisHashMap<>())}</td></tr>
 * </table>
 *
 * <p>{@code new FairMap<>()} has a table of its own and uses nothing from this package. Prefer it: its updates of
 * different keys share no ring, and it is serializable. Wrap a {@code HarrisHashMap} when the bound must hold between
 * updates of different keys too, over a table that takes no lock even while it grows.
 */
@NullMarked
package io.github.fairsync.collections.nonblocking;

import org.jspecify.annotations.NullMarked;
