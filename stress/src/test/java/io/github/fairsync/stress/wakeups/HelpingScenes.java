package io.github.fairsync.stress.wakeups;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.internal.queue.HelpingBase;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;

/** Scenes for {@link HelpingTest}. In each, some victims make one call, and then a rival is added that makes many. */
public enum HelpingScenes implements HelpingTest.Scene {
    OFFER {
        @Override
        void cast(HelpingTest.Duel duel, Queue<Integer> queue) {
            duel.victims(victim -> queue.offer(victimsElement(victim)));
            rivalOffers(duel, queue, 1);
        }
    },

    ADD_ALL {
        @Override
        void cast(HelpingTest.Duel duel, Queue<Integer> queue) {
            duel.victims(victim -> queue.addAll(List.of(victimsElement(victim), victimsElement(victim))));
            rivalOffers(duel, queue, 2);
        }
    },

    POLL {
        @Override
        void cast(HelpingTest.Duel duel, Queue<Integer> queue) {
            int[] rivals = new int[duel.rivalCalls()];
            int[] victims = fillAndPoll(duel, queue);
            duel.rival(call -> rivals[call] = queue.poll());
            expectEachTakenOnce(duel, queue, victims, rivals);
        }
    },

    POLL_AGAINST_REMOVALS {
        @Override
        void cast(HelpingTest.Duel duel, Queue<Integer> queue) {
            int[] rivals = new int[duel.rivalCalls()];
            int[] victims = fillAndPoll(duel, queue);
            int[] next = {0};
            duel.rival(call -> {
                do {
                    rivals[call] = next[0]++;
                } while (!queue.remove(rivals[call]));
            });
            expectEachTakenOnce(duel, queue, victims, rivals);
        }
    },

    PEEK {
        @Override
        void cast(HelpingTest.Duel duel, Queue<Integer> queue) {
            int[] seen = new int[duel.victimCount()];
            fill(duel, queue);
            duel.victims(victim -> seen[victim] = queue.peek());
            duel.rival(call -> assertThat(queue.poll()).isEqualTo(call));
            duel.overtakenBy(victim -> seen[victim]);
        }
    },

    /** The victim's result is its place among all who take, because the rival never gives back. */
    TRY_ACQUIRE {
        @Override
        void cast(HelpingTest.Duel duel, Queue<Integer> unused) {
            FairSemaphore permits = new FairSemaphore(duel.rivalCalls() + duel.victimCount(), Fairness.helping());
            int[] takenBefore = new int[duel.victimCount()];
            int[] rivalCalls = {0};
            duel.victims(victim -> {
                assertThat(permits.tryAcquire()).isTrue();
                takenBefore[victim] = rivalCalls[0];
            });
            duel.rival(call -> {
                assertThat(permits.tryAcquire()).isTrue();
                rivalCalls[0]++;
            });
            duel.overtakenBy(victim -> {
                assertThat(permits.availablePermits()).isZero();
                return takenBefore[victim];
            });
        }
    },

    /** The permits run out at some step of the victim's call, and the rival drains what an overdraft leaves. */
    LAST_PERMIT {
        @Override
        void cast(HelpingTest.Duel duel, Queue<Integer> unused) {
            int initial = duel.rivalCalls() / 2;
            FairSemaphore permits = new FairSemaphore(initial, Fairness.helping());
            int[] taken = {0, 0};
            duel.victims(victim -> taken[0] = permits.tryAcquire() ? 1 : 0);
            duel.rival(call -> {
                assertThat(permits.availablePermits()).isNotNegative();
                taken[1] += permits.tryAcquire() ? 1 : permits.drainPermits();
            });
            duel.overtakenBy(victim -> {
                assertThat(taken[0] + taken[1] + permits.availablePermits()).isEqualTo(initial);
                return 0;
            });
        }
    };

    abstract void cast(HelpingTest.Duel duel, Queue<Integer> queue);

    @Override
    public void cast(HelpingTest.Duel duel, boolean alwaysAnnounce) {
        Queue<Integer> queue = alwaysAnnounce ? new HelpingBase<>(0) : new FairQueue<>(Fairness.helping());
        if (duel.victimCount() > 1) {
            queue.offer(0); // so that none of theirs is the first announcement, and their doorways are alike
            queue.poll();
        }
        cast(duel, queue);
    }

    private static int victimsElement(int victim) {
        return -1 - victim;
    }

    private static void rivalOffers(HelpingTest.Duel duel, Queue<Integer> queue, int each) {
        duel.rival(queue::offer);
        duel.overtakenBy(victim -> {
            List<Integer> order = new ArrayList<>(queue);
            int place = order.indexOf(victimsElement(victim));
            assertThat(order.size()).isEqualTo(queue.size()).isEqualTo(duel.rivalCalls() + each * duel.victimCount());
            assertThat(order.lastIndexOf(victimsElement(victim))).isEqualTo(place + each - 1);
            return (int)
                    order.stream().limit(place).filter(element -> element >= 0).count();
        });
    }

    private static void fill(HelpingTest.Duel duel, Queue<Integer> queue) {
        queue.addAll(IntStream.rangeClosed(0, duel.rivalCalls() + duel.victimCount())
                .boxed()
                .toList());
    }

    private static int[] fillAndPoll(HelpingTest.Duel duel, Queue<Integer> queue) {
        fill(duel, queue);
        int[] taken = new int[duel.victimCount()];
        duel.victims(victim -> taken[victim] = queue.poll());
        return taken;
    }

    private static void expectEachTakenOnce(HelpingTest.Duel duel, Queue<Integer> queue, int[] victims, int[] rivals) {
        duel.overtakenBy(victim -> {
            int taken = victims.length + rivals.length;
            assertThat(IntStream.concat(IntStream.of(victims), IntStream.of(rivals))
                            .sorted()
                            .toArray())
                    .isEqualTo(IntStream.range(0, taken).toArray());
            assertThat(queue.toArray()).containsExactly(taken).hasSize(queue.size());
            return (int) IntStream.of(rivals)
                    .filter(element -> element < victims[victim])
                    .count();
        });
    }
}
