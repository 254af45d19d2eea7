package io.github.fairsync.stress.wakeups;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.nonblocking.MichaelScottQueue;
import io.github.fairsync.collections.nonblocking.TreiberStack;
import io.github.fairsync.core.FairReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The scenarios of the map and the linked lists. */
@SuppressWarnings({"ImmutableEnumChecker"})
public enum MapScenario implements Scenario {
    MAP_KEY(stage -> updatesCompete(stage, "a", "a", 3, 1)),
    MAP_KEY_AMONG_THREE(stage -> updatesCompete(stage, "a", "a", 1, 1, 1)),
    MAP_KEYS_THAT_COLLIDE(stage -> updatesCompete(stage, "Aa", "BB", 3, 1)),
    MAP_PUTS(stage -> putsCompete(stage, 2, 1, 1)),
    MAP_CYCLE(MapScenario::functionsNeedEachOthersKeys),
    MAP_CYCLE_THROUGH_A_RING(MapScenario::functionNeedsARingThatNeedsItsKey),
    LIST_WHOSE_TAIL_MOVES(stage -> ListScenes.endMoves(stage, new MichaelScottQueue<>())),
    LIST_WHOSE_TOP_MOVES(stage -> ListScenes.endMoves(stage, new TreiberStack<>())),
    LIST_WITH_REMOVAL_AND_POLL(stage -> ListScenes.removalMeetsPoll(stage, new MichaelScottQueue<>())),
    LIST_WITH_REMOVAL_AND_POP(stage -> ListScenes.removalMeetsPoll(stage, new TreiberStack<>())),
    LIST_SIZED_AS_ITS_HEAD_LEAPS(stage -> ListScenes.sizeMeetsALeap(stage, new MichaelScottQueue<>())),
    LIST_SIZED_AS_ITS_TOP_LEAPS(stage -> ListScenes.sizeMeetsALeap(stage, new TreiberStack<>())),
    LIST_SIZED_IN_A_FLOW(stage -> ListScenes.sizeMeetsAFlow(stage, new MichaelScottQueue<>())),
    LIST_SIZED_WITH_ONE_LEFT(stage -> ListScenes.sizeMeetsTheLastElement(stage, new TreiberStack<>()));

    private final Consumer<Stage> script;

    MapScenario(Consumer<Stage> script) {
        this.script = script;
    }

    @Override
    public void accept(Stage stage) {
        script.accept(stage);
    }

    /** A put that finds the key idle holds it without a mutex, which the others make and then retire. */
    private static void putsCompete(Stage stage, int... putsByThread) {
        Map<String, Integer> map = new FairMap<>();
        Map<Integer, Integer> successors = new HashMap<>();
        int[] puts = {0};
        for (int count : putsByThread) {
            stage.thread(() -> {
                for (int i = 0; i < count; i++) {
                    int value = puts[0]++;
                    stage.compete(() -> {
                        assertThat(successors.put(map.put("a", value), value))
                                .as("replaced twice")
                                .isNull();
                        return value;
                    });
                }
            });
        }
        List<Integer> order = new ArrayList<>();
        stage.atEnd(() -> {
            for (Integer value = successors.get(null); value != null; value = successors.get(value)) {
                order.add(value);
            }
            assertThat(order).hasSize(puts[0]).endsWith(map.remove("a"));
        });
        stage.expectBound(0, order::indexOf);
    }

    /** Threads update one key, and every other update removes it, so that its entry comes and goes. */
    private static void updatesCompete(Stage stage, String key, String neighbour, int... updatesByThread) {
        Map<String, Integer> map = new FairMap<>();
        if (!neighbour.equals(key)) {
            map.put(neighbour, 0);
        }
        int[] runs = {0};
        for (int updates : updatesByThread) {
            stage.thread(() -> {
                for (int i = 0; i < updates; i++) {
                    int[] place = {0};
                    stage.compete(() -> {
                        map.compute(key, (same, value) -> {
                            place[0] = runs[0];
                            if (place[0] == 0) {
                                stage.linger();
                            }
                            assertThat(runs[0]++).as("two threads inside").isEqualTo(place[0]);
                            return value == null ? 1 : null;
                        });
                        return place[0];
                    });
                }
            });
        }
        stage.atEnd(() -> assertThat(map.remove(key)).isEqualTo(runs[0] % 2 == 0 ? null : 1));
        stage.expectBound(0, place -> place);
    }

    /** A third thread may queue behind the update that is refused, and has to step over it. */
    private static void functionsNeedEachOthersKeys(Stage stage) {
        Map<Integer, Integer> map = new FairMap<>(Map.of(0, 0, 1, 0));
        int[] inside = {0, 0};
        int[] refused = {0};
        for (int own : new int[] {0, 1}) {
            stage.thread(() -> map.compute(own, (key, value) -> {
                inside[own]++;
                stage.linger();
                try {
                    map.merge(1 - own, 1, Integer::sum);
                } catch (IllegalStateException e) {
                    refused[0]++;
                }
                inside[own]--;
                return value + 1;
            }));
        }
        stage.thread(() -> map.compute(0, (key, value) -> {
            assertThat(inside[0]).as("two threads inside").isZero();
            return value;
        }));
        stage.atEnd(() -> {
            assertThat(refused[0]).as("refusals").isLessThanOrEqualTo(1);
            assertThat(map.get(0) + map.get(1)).as("updates").isEqualTo(4 - refused[0]);
            map.clear();
        });
    }

    private static void functionNeedsARingThatNeedsItsKey(Stage stage) {
        Map<Integer, Integer> map = new FairMap<>(Map.of(0, 0));
        FairReference<Integer> reference = new FairReference<>(0);
        boolean[] inside = {false};
        stage.thread(() -> map.compute(0, (key, value) -> {
            inside[0] = true;
            stage.linger();
            reference.set(1);
            reference.set(2);
            inside[0] = false;
            return value;
        }));
        stage.thread(() -> reference.updateAndGet(count -> map.compute(0, (key, value) -> {
            assertThat(inside[0]).as("two threads inside").isFalse();
            return value;
        })));
    }
}
