package io.github.fairsync.core.classic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoundedTimestampsTest {
    private static void assertInOrder(BoundedTimestamps timestamps, List<Integer> oldestFirst) {
        long[] labels = timestamps.scan();
        for (int first = 0; first < labels.length; first++) {
            for (int second = 0; second < labels.length; second++) {
                if (timestamps.isLater(labels[oldestFirst.get(first)], labels[oldestFirst.get(second)])
                        != (first > second)) {
                    throw new AssertionError("places " + first + " and " + second + " of " + oldestFirst);
                }
            }
        }
    }

    private static List<Integer> holders(int count) {
        return new ArrayList<>(IntStream.range(0, count).boxed().toList());
    }

    private static void move(BoundedTimestamps timestamps, List<Integer> oldestFirst, Integer holder) {
        timestamps.label(holder);
        oldestFirst.remove(holder);
        oldestFirst.add(holder);
        assertInOrder(timestamps, oldestFirst);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 7, 40})
    void labelsKeepTheOrderInWhichTheyWereTaken(int count) {
        BoundedTimestamps timestamps = new BoundedTimestamps(count);
        List<Integer> oldestFirst = holders(count);
        assertInOrder(timestamps, oldestFirst);
        SplittableRandom random = new SplittableRandom(count);
        for (int round = 0; round < 1_000; round++) {
            move(timestamps, oldestFirst, random.nextInt(count));
        }
    }

    @Test
    void threadsThatTakeTurnsKeepTheOrder() {
        BoundedTimestamps timestamps = new BoundedTimestamps(Crowd.SIZE);
        List<Integer> oldestFirst = holders(Crowd.SIZE);
        Lock lock = new ReentrantLock();
        Crowd.repeat(Crowd.SIZE, number -> {
            lock.lock();
            try {
                move(timestamps, oldestFirst, number);
            } finally {
                lock.unlock();
            }
        });
    }

    @Test
    void overlappingCallsNeverSpoilTheOrder() {
        BoundedTimestamps timestamps = new BoundedTimestamps(3);
        Crowd.repeat(3, number -> {
            try {
                timestamps.label(number);
                long[] labels = timestamps.scan();
                boolean rising = timestamps.isLater(labels[1], labels[0]);
                boolean cycle = timestamps.isLater(labels[2], labels[1]) == rising
                        && timestamps.isLater(labels[0], labels[2]) == rising;
                assertThat(cycle).isFalse();
            } catch (IllegalStateException refused) {
                assertThat(refused).hasMessageContaining("only one caller");
            }
        });
    }

    @Test
    void refusesBadArguments() {
        assertThatIllegalArgumentException().isThrownBy(() -> new BoundedTimestamps(0));
        assertThatIllegalArgumentException().isThrownBy(() -> new BoundedTimestamps(41));
        BoundedTimestamps timestamps = new BoundedTimestamps(3);
        assertThatIndexOutOfBoundsException().isThrownBy(() -> timestamps.label(3));
        assertThatIllegalArgumentException().isThrownBy(() -> timestamps.isLater(9, 0));
        assertThatIllegalArgumentException().isThrownBy(() -> timestamps.isLater(0, -1));
        assertInOrder(timestamps, holders(3));
    }
}
