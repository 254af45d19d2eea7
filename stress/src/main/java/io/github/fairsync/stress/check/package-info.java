/**
 * Checks the classic algorithms against their claims, on the classes that ship and under sequential consistency.
 *
 * <p>No thread is started. {@code Replay} finds a thread's next access by running its code again on the values it has
 * read so far, and {@code Automaton} remembers the answers. A {@code Search} interleaves the automata of a
 * {@code Model} into a {@code StateGraph}. Safety is a fact about that graph's states, progress about its cycles, and
 * bypass and waiting about its longest paths. Where a claim fails, a breadth-first search of the same graph gives
 * the {@code Schedule} that refutes it.
 */
@NullMarked
package io.github.fairsync.stress.check;

import org.jspecify.annotations.NullMarked;
