package io.github.fairsync.stress.soak;

import java.util.Set;
import java.util.concurrent.atomic.AtomicLongArray;

/** All lanes add and remove a few elements. For each element, the calls that succeed must alternate. */
final class SetDrill implements Drill {
    private static final int ELEMENTS = 32;

    private final Set<Integer> set;
    private final AtomicLongArray addsLessRemoves = new AtomicLongArray(ELEMENTS);

    SetDrill(Set<Integer> set) {
        this.set = set;
    }

    @Override
    public void step(Lane lane) {
        int element = lane.pick(ELEMENTS);
        boolean adding = lane.oneIn(2);
        if (lane.call(() -> adding ? set.add(element) : set.remove(element))) {
            addsLessRemoves.addAndGet(element, adding ? 1 : -1);
        }
    }

    @Override
    public void audit() {
        for (int element = 0; element < ELEMENTS; element++) {
            Drill.checkCount(set.contains(element) ? 1 : 0, addsLessRemoves.get(element), "element " + element);
        }
    }
}
