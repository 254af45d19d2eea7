package io.github.fairsync.collections.internal.map;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class KeyTableTest {
    /** A map's only remover may take the first key of a map that is not empty, whatever the inserters are doing. */
    @Test
    void theFirstKeyCountsFromTheMomentThatItsValueAppears() {
        KeyTable table = new KeyTable(0, KeyRules.HASHED, new Congestion(Fairness.strict()));
        KeyEntry entry = table.lock("key", true, false);
        List<Long> counts = new ArrayList<>();
        KeyEntry watched = new KeyEntry(entry.hash, "key") {
            @Override
            void setValue(Object update) {
                counts.add(table.count());
                entry.setValue(update);
                counts.add(table.count());
            }
        };

        table.store(watched, "key", "value");

        assertThat(counts).containsExactly(0L, 1L);
        assertThat(table.count()).isOne();
    }
}
