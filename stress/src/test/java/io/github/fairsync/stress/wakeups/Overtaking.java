package io.github.fairsync.stress.wakeups;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.ToIntFunction;

/** Counts how many calls one rival starts after another call's doorway, and has take effect before that call. */
final class Overtaking {
    private final List<Call> calls = new ArrayList<>();
    private final Map<Thread, Call> beforeDoorway = new HashMap<>();

    void record(Callable<Integer> body) throws Exception {
        Call call = new Call();
        calls.add(call);
        beforeDoorway.put(call.thread, call);
        try {
            call.effect = body.call();
        } finally {
            beforeDoorway.remove(call.thread);
        }
    }

    void passDoorway(Thread thread) {
        Call call = beforeDoorway.remove(thread);
        if (call != null) {
            call.firstLater = calls.size();
        }
    }

    void check(int bound, ToIntFunction<Integer> place) {
        for (Call call : calls) {
            Map<Thread, Integer> bypass = new HashMap<>();
            for (int i = call.firstLater; i < calls.size() && call.effect != null; i++) {
                Call later = calls.get(i);
                if (later.effect != null && place.applyAsInt(later.effect) < place.applyAsInt(call.effect)) {
                    assertThat(bypass.merge(later.thread, 1, Integer::sum))
                            .as("bypass")
                            .isLessThanOrEqualTo(bound);
                }
            }
        }
    }

    private static final class Call {
        final Thread thread = Thread.currentThread();

        /** The index of the first call to start after this one's doorway. */
        int firstLater = Integer.MAX_VALUE;

        Integer effect;
    }
}
