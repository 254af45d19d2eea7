package io.github.fairsync.collections;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.nesting.Nesting;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.waiting.Baton;
import org.jspecify.annotations.Nullable;

/**
 * Runs the loaders of one key one at a time, in order of arrival, and those of different keys independently.
 *
 * <p>Each key that is being loaded has a line, of which the table holds the last member. A newcomer takes that place,
 * and waits for the baton of the one it displaced. Whoever finishes while still last takes the key out of the table. If
 * that fails for want of heap, the passed baton stays behind and holds up nobody.
 *
 * @param <K> the type of the keys
 */
final class Loads<K> {
    private final FairMap<K, Load> lasts = new FairMap<>(Fairness.onContention());

    /**
     * Runs a loader once those ahead of it have ended, or at once if they are waiting for this thread.
     *
     * @throws IllegalStateException if this thread is already loading the key
     */
    <V> @Nullable V run(K key, Loader<V> loader) {
        Headroom.require();
        Load own = new Load();
        try {
            Load last = lasts.putIfAbsent(key, own);
            if (last != null) {
                Nesting.requireOutside(last.line);
                lasts.compute(key, (same, ahead) -> own.follow(ahead));
                own.awaitTurn();
            }
            Nesting call = Nesting.begin(own.line);
            try {
                return loader.load();
            } finally {
                call.end();
            }
        } finally {
            own.ahead = null;
            own.pass();
            try {
                lasts.remove(key, own);
            } catch (VirtualMachineError e) {
                // The load may have taken effect, and then must not fail.
            }
        }
    }

    /** What one call does in its turn. */
    interface Loader<V> {
        @Nullable
        V load();
    }

    /** One call's place in a line. The table publishes its fields. */
    private static final class Load extends Baton {
        /** What all the members of a line share, and {@link Nesting} knows them by. */
        Object line = this;

        @Nullable
        Load ahead;

        Load follow(@Nullable Load last) {
            ahead = last;
            line = last == null ? this : last.line;
            return this;
        }

        void awaitTurn() {
            if (ahead != null) {
                Nesting.await(line, ahead::await);
            }
        }
    }
}
