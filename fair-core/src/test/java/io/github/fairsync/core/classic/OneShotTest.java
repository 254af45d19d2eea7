package io.github.fairsync.core.classic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.github.fairsync.testing.Actor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class OneShotTest {
    private static final int THREADS = 7;
    private static final int RACES = Boolean.getBoolean("fairsync.thorough") ? 5_000 : 300;
    private static final int RACES_PER_START = 100;

    /** Sends threads through many fresh objects in the same order, and returns each object's results. */
    private static <T, R> List<List<R>> race(Supplier<T> factory, BiFunction<T, Integer, R> call) {
        List<T> objects = Stream.generate(factory).limit(RACES).toList();
        List<List<R>> results = Stream.generate(() -> Collections.synchronizedList(new ArrayList<R>()))
                .limit(RACES)
                .toList();
        CyclicBarrier together = new CyclicBarrier(THREADS);
        Actor.runAll(THREADS, number -> {
            for (int index = 0; index < RACES; index++) {
                if (index % RACES_PER_START == 0) {
                    together.await();
                }
                results.get(index).add(call.apply(objects.get(index), number));
            }
        });
        return results;
    }

    @Test
    void consensusGivesEveryoneOneOfTheProposals() {
        assertThat(race(() -> new Consensus<Integer>(THREADS), Consensus::decide))
                .allSatisfy(decisions -> assertThat(decisions)
                        .containsOnly(decisions.get(0))
                        .isSubsetOf(IntStream.range(0, THREADS).boxed().toList()));
    }

    @Test
    void anElectionHasOneLeader() {
        assertThat(race(() -> new Election(THREADS), (election, number) -> election.elect()))
                .allSatisfy(outcomes -> assertThat(outcomes).containsOnlyOnce(true));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, THREADS - 1})
    void renamingGivesDistinctNamesThatDependOnTheParticipantsOnly(int elections) {
        assertThat(race(() -> new Renaming(4 * THREADS, elections), (renaming, number) -> renaming.acquireName()))
                .allSatisfy(names -> assertThat(names)
                        .doesNotHaveDuplicates()
                        .allMatch(name -> name >= 1 && name <= 2 * THREADS - elections - 1));
    }

    @Test
    void aSplitterNeverSendsEveryoneTheSameWay() {
        assertThat(race(() -> new Splitter(THREADS), (splitter, number) -> splitter.visit()))
                .allSatisfy(ways -> {
                    assertThat(Collections.frequency(ways, Splitter.Direction.STOP))
                            .isLessThanOrEqualTo(1);
                    assertThat(ways.stream().distinct()).hasSizeGreaterThan(1);
                });
    }

    @Test
    void theGridGivesDistinctNames() {
        assertThat(race(() -> new NamingGrid(THREADS), (grid, number) -> grid.acquireName()))
                .allSatisfy(names -> assertThat(names)
                        .doesNotHaveDuplicates()
                        .allMatch(name -> name >= 0 && name < THREADS * (THREADS + 1) / 2));
    }

    @Test
    void aLoneThreadWaitsForNobodyAndGetsTheBestResult() {
        for (int size : new int[] {1, THREADS}) {
            assertThat(new Consensus<String>(size).decide("mine")).isEqualTo("mine");
            assertThat(new Election(size).elect()).isTrue();
            assertThat(new Renaming(size, size - 1).acquireName()).isEqualTo(1);
            assertThat(new Splitter(size).visit()).isEqualTo(Splitter.Direction.STOP);
            assertThat(new NamingGrid(size).acquireName()).isZero();
        }
    }

    static List<Named<IntFunction<Supplier<Object>>>> objects() {
        return List.of(
                Named.of("Consensus", size -> {
                    Consensus<String> consensus = new Consensus<>(size);
                    return () -> consensus.decide("value");
                }),
                Named.of("Election", size -> new Election(size)::elect),
                Named.of("Renaming", size -> new Renaming(size, 1)::acquireName),
                Named.of("Splitter", size -> new Splitter(size)::visit),
                Named.of("NamingGrid", size -> new NamingGrid(size)::acquireName));
    }

    /** Runs calls on a pool of two, and then on new pools, so that threads both repeat and are replaced. */
    private static <R> List<R> onChangingThreads(int calls, IntFunction<R> call) throws Exception {
        List<R> results = new ArrayList<>();
        while (results.size() < calls) {
            ExecutorService pool = Executors.newFixedThreadPool(2);
            try {
                List<Callable<R>> batch = IntStream.range(results.size(), results.size() + 4)
                        .<Callable<R>>mapToObj(number -> () -> call.apply(number))
                        .toList();
                for (Future<R> result : pool.invokeAll(batch)) {
                    results.add(result.get());
                }
            } finally {
                pool.shutdown();
            }
        }
        return results;
    }

    @Test
    void anyNumberOfCallsAgreeWhileAPoolsThreadsComeAndGo() throws Exception {
        Consensus<Integer> consensus = new Consensus<>(2);
        Election election = new Election(2);
        Splitter splitter = new Splitter(2);

        assertThat(Set.copyOf(onChangingThreads(12, consensus::decide))).hasSize(1);
        assertThat(onChangingThreads(12, number -> election.elect())).containsOnlyOnce(true);
        assertThat(onChangingThreads(12, number -> splitter.visit()))
                .filteredOn(Splitter.Direction.STOP::equals)
                .hasSizeLessThanOrEqualTo(1);
    }

    @Test
    void aDecisionForOneThreadAtATimeStands() {
        Consensus<String> consensus = new Consensus<>(1);
        Election election = new Election(1);

        assertThat(List.of(consensus.decide("first"), consensus.decide("second")))
                .containsOnly("first");
        assertThat(List.of(election.elect(), election.elect())).containsExactly(true, false);
    }

    @Test
    void eachCallGetsANameUntilTheyRunOutWhileAPoolsThreadsComeAndGo() throws Exception {
        for (IntSupplier names :
                List.<IntSupplier>of(new Renaming(12, 3)::acquireName, new NamingGrid(12)::acquireName)) {
            assertThat(onChangingThreads(12, number -> names.getAsInt())).doesNotHaveDuplicates();
            assertThatIllegalStateException().isThrownBy(names::getAsInt).withMessageContaining("give out 12 names");
        }
    }

    @ParameterizedTest
    @MethodSource("objects")
    void refusesABadSize(IntFunction<Supplier<Object>> factory) {
        for (int size : new int[] {0, -1, Integer.MAX_VALUE}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> factory.apply(size))
                    .withMessageStartingWith("threads must be from 1");
        }
    }

    @Test
    void aNullProposalDoesNotCountAsAUse() {
        Consensus<String> consensus = new Consensus<>(1);

        assertThatNullPointerException().isThrownBy(() -> consensus.decide(null));
        assertThat(consensus.decide("value")).isEqualTo("value");
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 3})
    void renamingRefusesABadNumberOfElections(int elections) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Renaming(3, elections))
                .withMessageStartingWith("elections must be from 0 to 2");
    }
}
