package io.github.fairsync.stress.lincheck;

import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.FairSet;
import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import java.util.HashMap;
import org.junit.jupiter.api.Test;

class HarrisUnderRingLincheckTest {
    private static final int SCALE = Boolean.getBoolean("fairsync.thorough") ? 4 : 1;

    /** Four keys with one hash code, which therefore share one list. */
    private static final Object[] COLLIDING = {"AaAa", "AaBB", "BBAa", "BBBB"};

    @Test
    void theSetIsLinearizable() {
        Scenarios.waiting(Scenarios.of(4 * SCALE, 30 * SCALE))
                .sequentialSpecification(HarrisListLincheckTest.Sequential.class)
                .check(RingedList.class);
    }

    @Test
    void theWrappedTableIsLinearizable() {
        Scenarios.waiting(Scenarios.of(3 * SCALE, 20 * SCALE))
                .sequentialSpecification(SequentialTable.class)
                .check(RingedTable.class);
    }

    public static final class RingedList extends HarrisListLincheckTest.Operations {
        public RingedList() {
            super(new FairSet<>());
        }
    }

    public static final class SequentialTable extends MapLincheckTest.Operations {
        public SequentialTable() {
            super(new HashMap<>(), COLLIDING);
        }
    }

    public static final class RingedTable extends MapLincheckTest.Operations {
        public RingedTable() {
            super(FairMap.wrap(new HarrisHashMap<>()), COLLIDING);
        }
    }
}
