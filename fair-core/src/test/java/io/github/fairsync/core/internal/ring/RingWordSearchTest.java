package io.github.fairsync.core.internal.ring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Visits every state that threads can reach through the shipped transitions. A thread arrives when idle, exits when
 * enabled, and may give up at any time. One thread is watched: the search counts how often each rival passes it.
 */
class RingWordSearchTest {
    /**
     * @param member whether it is past its doorway
     * @param seen the phase that its doorway saw
     * @param early whether its present operation began before the watched one's doorway
     * @param passes its operations that began and ended while the watched thread was a member
     * @param passedEarly whether an early operation has ended in that time too
     */
    private record Participant(boolean member, long seen, boolean early, int passes, boolean passedEarly) {
        static final Participant IDLE = new Participant(false, 0, false, 0, false);
    }

    private record State(long word, List<Participant> threads) {}

    private static final class Search {
        private final int bound;
        private final LongBinaryOperator giveUp;
        private int mostPasses;
        private int mostWithEarly;

        Search(int threads, int bound, LongBinaryOperator giveUp) {
            this.bound = bound;
            this.giveUp = giveUp;
            State start = new State(0, Collections.nCopies(threads, Participant.IDLE));
            Set<State> visited = new HashSet<>(Set.of(start));
            Deque<State> pending = new ArrayDeque<>(visited);
            while (!pending.isEmpty()) {
                State state = pending.pop();
                for (State next : successors(state)) {
                    checkState(next);
                    checkStep(state, next);
                    if (visited.add(next)) {
                        pending.push(next);
                    }
                }
            }
        }

        private List<State> successors(State state) {
            List<State> successors = new ArrayList<>();
            for (int id = 0; id < state.threads.size(); id++) {
                Participant thread = state.threads.get(id);
                if (!thread.member) {
                    successors.add(arrive(state, id));
                    continue;
                }
                successors.add(leave(state, id, giveUp.applyAsLong(state.word, thread.seen), false));
                if (isEnabled(state, id)) {
                    successors.add(leave(state, id, RingWord.afterExit(state.word, bound), true));
                }
            }
            return successors;
        }

        private static State arrive(State state, int id) {
            List<Participant> threads = new ArrayList<>(state.threads);
            if (id == 0) {
                threads.replaceAll(rival -> new Participant(rival.member, rival.seen, rival.member, 0, false));
            }
            Participant was = threads.get(id);
            threads.set(id, new Participant(true, state.word & Long.MIN_VALUE, false, was.passes, was.passedEarly));
            return new State(state.word + RingWord.ARRIVAL, threads);
        }

        private static State leave(State state, int id, long word, boolean finished) {
            List<Participant> threads = new ArrayList<>(state.threads);
            Participant was = threads.get(id);
            boolean counts = finished && threads.get(0).member;
            int passes = was.passes + (counts && !was.early ? 1 : 0);
            threads.set(id, new Participant(false, 0, false, passes, was.passedEarly || (counts && was.early)));
            if (id == 0) {
                threads.replaceAll(rival -> new Participant(rival.member, rival.seen, false, 0, false));
            }
            return new State(word, threads);
        }

        private void checkState(State state) {
            long members = state.threads.stream().filter(Participant::member).count();
            require(RingWord.members(state.word) == members, "the word miscounts", state);
            require(members == 0 || waiting(state).size() < members, "deadlock", state);
            for (Participant rival : state.threads) {
                require(rival.passes <= bound, "bypass", state);
                mostPasses = Math.max(mostPasses, rival.passes);
                mostWithEarly = Math.max(mostWithEarly, rival.passes + (rival.passedEarly ? 1 : 0));
            }
        }

        private static void checkStep(State before, State after) {
            Set<Integer> waited = waiting(before);
            waited.removeIf(id -> !after.threads.get(id).member);
            Set<Integer> waits = waiting(after);
            boolean someStillWait = !Collections.disjoint(waited, waits);
            require(!someStillWait || waits.containsAll(waited), "concurrency", after);
            boolean enabledSome = !waited.isEmpty() && !someStillWait;
            require(!enabledSome || RingWord.enablesWaiters(before.word, after.word), "no wake-up", after);
            for (int id = 0; id < after.threads.size(); id++) {
                if (after.threads.get(id).member && !before.threads.get(id).member) {
                    require(!someStillWait || waits.contains(id), "first-in-first-enabled", after);
                } else {
                    require(!waits.contains(id) || waited.contains(id), "an enabled member was disabled", after);
                }
            }
        }

        private static Set<Integer> waiting(State state) {
            Set<Integer> waiting = new HashSet<>();
            for (int id = 0; id < state.threads.size(); id++) {
                if (state.threads.get(id).member && !isEnabled(state, id)) {
                    waiting.add(id);
                }
            }
            return waiting;
        }

        private static boolean isEnabled(State state, int id) {
            return RingWord.isEnabled(state.word, state.threads.get(id).seen);
        }

        private static void require(boolean holds, String fault, State state) {
            if (!holds) {
                throw new AssertionError(fault + " in " + state);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 1", "3, 1", "4, 1", "5, 1", "4, 2", "4, 3"})
    void theRingIsLiveOrderedAndPassesExactlyKTimes(int threads, int k) {
        Search search = new Search(threads, k, RingWord::afterGivingUp);
        assertThat(search.mostPasses).isEqualTo(k);
        assertThat(search.mostWithEarly).isEqualTo(k + 1);
    }

    @Test
    void theSearchCatchesGivingUpThroughTheExit() {
        assertThatThrownBy(() -> new Search(3, 1, (word, seen) -> RingWord.afterExit(word, 1)))
                .isInstanceOf(AssertionError.class);
    }
}
