package io.github.fairsync.stress.wakeups;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;

/** Races inside an empty linked queue or stack that is given, in which nobody need wait. */
final class ListScenes {
    private static final int KEPT = 5;
    private static final int HOLES = 6;

    private ListScenes() {}

    /** Two threads change one end at once. */
    static void endMoves(Stage stage, Queue<Integer> list) {
        List<Integer> found = new ArrayList<>();
        stage.thread(() -> list.add(1));
        stage.thread(() -> {
            list.add(2);
            found.add(list.remove());
            list.add(3);
        });
        stage.atEnd(() -> {
            assertThat(list.size()).isEqualTo(2);
            found.addAll(list);
            assertThat(found).containsExactlyInAnyOrder(1, 2, 3);
        });
    }

    /** Exactly one of them gets the element. */
    static void removalMeetsPoll(Stage stage, Queue<Integer> list) {
        list.addAll(List.of(1, 2, 3));
        Integer first = list.element();
        List<Integer> found = new ArrayList<>();
        stage.thread(() -> found.add(list.poll()));
        stage.thread(() -> {
            if (list.removeIf(first::equals)) {
                found.add(first);
            }
        });
        stage.atEnd(() -> {
            assertThat(list.size()).isEqualTo(3 - found.size());
            found.addAll(list);
            assertThat(found).containsExactlyInAnyOrder(1, 2, 3);
        });
    }

    /** Polls take an end past many holes, which lie behind the first element in either order of removal. */
    static void sizeMeetsALeap(Stage stage, Queue<Integer> list) {
        list.add(0);
        list.addAll(Collections.nCopies(HOLES, 1));
        list.addAll(Collections.nCopies(KEPT, 0));
        list.addAll(Collections.nCopies(HOLES, 1));
        list.add(0);
        list.removeIf(element -> element == 1);
        stage.thread(() -> {
            list.remove();
            list.remove();
        });
        stage.thread(() -> assertThat(list.size()).isBetween(KEPT - 2, KEPT + 4));
        stage.atEnd(() -> assertThat(list.size()).isEqualTo(KEPT));
    }

    /** Both ends move far while the size is being read. */
    static void sizeMeetsAFlow(Stage stage, Queue<Integer> list) {
        list.addAll(Collections.nCopies(KEPT, 0));
        stage.thread(() -> {
            for (int i = 0; i < 6; i++) {
                list.add(list.remove());
            }
        });
        stage.thread(() -> assertThat(list.size()).isBetween(KEPT - 3, KEPT + 2));
    }

    /** A pop leaves a small gap, whose holes are still counted for a moment and outnumber the element. */
    static void sizeMeetsTheLastElement(Stage stage, Queue<Integer> stack) {
        stack.addAll(List.of(0, 1, 1, 2));
        stack.removeIf(element -> element == 1);
        stage.thread(stack::remove);
        stage.thread(() -> assertThat(stack.size()).isPositive());
    }
}
