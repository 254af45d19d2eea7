package io.github.fairsync.collections.internal.lanes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.BeforeTry;
import org.junit.jupiter.api.Test;

/** The scheduler under a fake clock. A job's element is the time that it takes. */
class SchedulerTest {
    private static final Duration LIMIT = Duration.ofSeconds(60);
    private static final long MILLI = 1_000_000;

    private Scheduler scheduler = new Scheduler(true);
    private final Queue<Job> running = new PriorityQueue<>(Comparator.comparingLong(SchedulerTest::endOf));

    @BeforeTry
    void startAfresh() {
        scheduler = new Scheduler(true);
        running.clear();
    }

    private static Key key(int number, int weight, int slots, int priority) {
        return new Key(number, number, weight, Rules.UNLIMITED, slots, priority);
    }

    private static Key key(int number) {
        return key(number, 1, Rules.UNLIMITED, 0);
    }

    private static long endOf(Job job) {
        return job.startedAt + (long) job.element;
    }

    private Job submit(Key key, long nanos) {
        Job job = new Job(nanos, key, new Group());
        job.lane = scheduler.open(key);
        scheduler.addLast(job);
        return job;
    }

    private Job startNext() {
        Job job = (Job) scheduler.next();
        scheduler.start(job, true);
        running.add(job);
        return job;
    }

    private Job endNext() {
        Job job = running.remove();
        scheduler.advanceTo(endOf(job));
        scheduler.end(job);
        return job;
    }

    @Property(seed = "28", tries = 80)
    void choosesAndForgetsAsTheReferenceModelDoes(@ForAll long seed, @ForAll @IntRange(min = 1, max = 6) int slots) {
        assertTimeoutPreemptively(LIMIT, () -> compareWithTheModel(new Random(seed), slots));
    }

    private void compareWithTheModel(Random random, int slots) {
        ReferenceScheduler model = new ReferenceScheduler();
        int priorities = 1 + random.nextInt(3);
        int eagerness = 2 + random.nextInt(3);
        List<Key> keys = IntStream.range(0, 6)
                .mapToObj(i -> key(i, 1 + random.nextInt(4), 1 + random.nextInt(6), random.nextInt(priorities)))
                .toList();
        Scheduler subject = new Scheduler(true);
        List<Job> queued = new ArrayList<>();
        List<Job> started = new ArrayList<>();
        subject.advanceTo(random.nextLong());
        for (int step = 0; step < 300; step++) {
            long nanos = 1_000L + random.nextInt(random.nextInt(10) == 0 ? 50_000_000 : 500_000);
            subject.advanceTo(subject.now() + nanos);
            model.advance(nanos);
            int action = random.nextInt(10);
            if (action < eagerness) {
                Job job = new Job(step, keys.get(random.nextInt(keys.size())), new Group());
                job.lane = subject.open(job.key);
                subject.addLast(job);
                model.submit(job);
                queued.add(job);
            } else if (action == 9 && !queued.isEmpty()) {
                Job job = queued.remove(random.nextInt(queued.size()));
                subject.remove(job);
                model.cancel(job);
            } else if (action < 7 && !started.isEmpty()) {
                Job job = started.remove(random.nextInt(started.size()));
                subject.end(job);
                model.end(job);
            }
            assertThat(subject.hasReady()).isEqualTo(!model.candidates().isEmpty());
            while (started.size() < slots && subject.next() instanceof Job job) {
                assertThat(job).as("the choice at step %d", step).isIn(model.candidates());
                subject.start(job, true);
                model.start(job);
                queued.remove(job);
                started.add(job);
            }
            assertThat(subject.lanes()).as("the keys at step %d", step).hasSize(model.remembered());
        }
    }

    /** This is the guarantee as the manual states it. */
    @Property(seed = "28", tries = 30)
    void busyKeysStayWithinTheBoundOfEachOther(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 8) int slots,
            @ForAll @IntRange(min = 2, max = 8) int count) {
        Random random = new Random(seed);
        long longest = 20 * MILLI;
        int[] usual = random.ints(count, 1, 21).toArray();
        List<Key> keys = IntStream.range(0, count)
                .mapToObj(i -> key(i, 1 + random.nextInt(5), Rules.UNLIMITED, 0))
                .toList();
        keys.forEach(key -> IntStream.range(0, 2).forEach(i -> submit(key, MILLI)));
        long[] used = new long[count];
        assertTimeoutPreemptively(LIMIT, () -> {
            for (int step = 0; step < 3_000; step++) {
                while (running.size() < slots) {
                    Key key = startNext().key;
                    submit(key, 1 + random.nextLong(usual[key.hash()] * MILLI));
                }
                long elapsed = endOf(running.element()) - scheduler.now();
                running.forEach(job -> used[job.key.hash()] += elapsed / job.key.weight());
                endNext();
                var range = LongStream.of(used).summaryStatistics();
                assertThat(range.getMax() - range.getMin()).isLessThanOrEqualTo(2L * slots * longest);
            }
        });
    }

    @Test
    void aKeyWithOneSlotStillGetsItsShareOfOneWorker() {
        List<Key> keys = List.of(key(0, 3, 1, 0), key(1, 1, 1, 0));
        long[] used = new long[2];
        keys.forEach(key -> submit(key, MILLI));
        for (int step = 0; step < 10_000; step++) {
            Key key = startNext().key;
            submit(key, key.hash() == 0 ? MILLI : 20 * MILLI);
            used[key.hash()] += (long) endNext().element;
        }
        assertThat(used[0]).isCloseTo(3 * used[1], withinPercentage(2));
    }

    @Test
    void aRunningJobIsChargedBeforeItEnds() {
        submit(key(0), 1_000 * MILLI);
        startNext();
        submit(key(0), MILLI);
        IntStream.range(0, 100).forEach(i -> submit(key(1), MILLI));
        IntStream.range(0, 100).forEach(i -> submit(key(0), MILLI));
        int slowKeysStarts = 0;
        for (int step = 0; step < 50; step++) {
            slowKeysStarts += 1 - startNext().key.hash();
            endNext();
        }
        assertThat(slowKeysStarts).isLessThanOrEqualTo(1);
    }

    @Test
    void slotsThatAreFreeTogetherAreSharedAtOnce() {
        IntStream.range(0, 16).forEach(i -> submit(key(i / 8), MILLI));
        assertThat(IntStream.range(0, 8).map(i -> startNext().key.hash()).sum()).isEqualTo(4);
    }

    @Test
    void aKeySavesUpNoCreditWhileItIsIdle() {
        IntStream.range(0, 200).forEach(i -> submit(key(0), MILLI));
        startsOfKeyOne(100);
        IntStream.range(0, 100).forEach(i -> submit(key(1), MILLI));
        assertThat(startsOfKeyOne(20)).isBetween(9, 11);
    }

    @Test
    void aKeyCannotShedItsDebtByLettingItsLaneRunEmpty() {
        submit(key(1), 50 * MILLI);
        IntStream.range(0, 100).forEach(i -> submit(key(0), MILLI));
        assertThat(startsOfKeyOne(1)).isOne();
        submit(key(1), MILLI);
        assertThat(startsOfKeyOne(49)).isZero();
        assertThat(startsOfKeyOne(3)).isOne();
    }

    @Test
    void timeThatNobodyElseWantedIsNoDebt() {
        submit(key(1), 7_200_000 * MILLI);
        startNext();
        scheduler.advanceTo(3_600_000 * MILLI);
        IntStream.range(0, 10).forEach(i -> submit(key(i % 2), MILLI));
        assertThat(IntStream.range(0, 4).map(i -> startNext().key.hash()).sum()).isPositive();
    }

    private int startsOfKeyOne(int steps) {
        int starts = 0;
        for (int step = 0; step < steps; step++) {
            starts += startNext().key.hash();
            endNext();
        }
        return starts;
    }

    @Test
    void theHighestPriorityGoesFirstAndTheLowerGetOneStartInTen() {
        IntStream.range(0, 3_000).forEach(i -> submit(key(i % 3, 1, 1, i % 3 * 4), MILLI));
        int[] starts = new int[3];
        for (int step = 0; step < 1_000; step++) {
            int key = startNext().key.hash();
            assertThat(key == 2).isEqualTo(step % 10 != 9);
            starts[key]++;
            endNext();
        }
        assertThat(starts).containsExactly(10, 90, 900);
    }

    @Test
    void aKeyWhosePriorityRisesTakesItsQueuedJobsAlong() {
        IntStream.range(0, 4).forEach(i -> submit(key(i / 2), MILLI));
        submit(key(1, 1, Rules.UNLIMITED, 1), MILLI);
        assertThat(startsOfKeyOne(3)).isEqualTo(3);
    }

    @Test
    void aKeyThatLeavesWithoutAStartOwesNothing() {
        submit(key(0), MILLI);
        submit(key(0), MILLI);
        startsOfKeyOne(1);
        IntStream.range(1, 100).forEach(i -> scheduler.remove(submit(key(i), MILLI)));
        assertThat(scheduler.lanes()).hasSize(1);
    }

    @Test
    void debtorsBesideOneLongJobAreBoundedAndGoWhenTheirPriorityIsIdle() {
        submit(key(-1), 1_000_000 * MILLI);
        startNext();
        submit(key(-2, 1, 1, 1), 100_000 * MILLI);
        startNext();
        IntStream.range(0, 5_000).forEach(i -> submit(key(i, 1, 1, 1), MILLI));
        startsOfKeyOne(5_000);
        assertThat(scheduler.lanes().size()).isLessThan(1_100);
        endNext();
        assertThat(scheduler.lanes().size()).isOne();
    }

    @Test
    void aMillionKeysThatComeAndGoLeaveNothingBehindAndStarveNobody() {
        Key steady = key(-1);
        submit(steady, 5 * MILLI);
        int steadyStarts = 0;
        int mostLanes = 0;
        for (int number = 0; number < 1_000_000; number++) {
            submit(key(number), 5 * MILLI);
            while (startNext().key.equals(steady)) {
                steadyStarts++;
                submit(steady, 5 * MILLI);
                endNext();
            }
            endNext();
            mostLanes = Math.max(mostLanes, scheduler.lanes().size());
        }
        startNext();
        endNext();
        assertThat(steadyStarts).isGreaterThan(100_000);
        assertThat(mostLanes).isLessThan(20);
        assertThat(scheduler.lanes()).isEmpty();
    }

    @Property(seed = "28", tries = 30)
    void theHeapAgreesWithASortedSetAndStaysShallow(@ForAll long seed) {
        Random random = new Random(seed);
        Heap<Lane> heap = new Heap<>();
        TreeSet<Lane> model =
                new TreeSet<>(Comparator.<Lane>comparingLong(lane -> lane.rank).thenComparingLong(lane -> lane.ticket));
        List<Lane> lanes =
                IntStream.range(0, 100).mapToObj(i -> new Lane(key(i))).toList();
        assertTimeoutPreemptively(LIMIT, () -> {
            for (int step = 0; step < 1_000; step++) {
                Lane lane = random.nextInt(4) == 0 && !model.isEmpty() ? model.first() : lanes.get(random.nextInt(100));
                if (lane.heap != null) {
                    model.remove(lane);
                    lane.unlink();
                } else {
                    lane.rank = step / 10L + random.nextInt(5);
                    lane.ticket = step;
                    model.add(lane);
                    heap.add(lane);
                }
                assertThat(heap.first).isSameAs(model.isEmpty() ? null : model.first());
                assertThat(1 << checkedSpine(heap.first)).isLessThanOrEqualTo(model.size() + 1);
            }
        });
    }

    private static int checkedSpine(Lane lane) {
        if (lane == null) {
            return 0;
        }
        int right = checkedSpine(lane.right);
        if (checkedSpine(lane.left) < right || lane.spine != right + 1) {
            throw new AssertionError("the heap is not leftist");
        }
        return lane.spine;
    }
}
