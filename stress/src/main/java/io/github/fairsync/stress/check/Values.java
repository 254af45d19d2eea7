package io.github.fairsync.stress.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Numbers the values that variables hold, so that a state is a row of ints. */
final class Values {
    /** The number of null, which is also what a step sees when it reads nothing. */
    static final int NOTHING = 0;

    /** What a register holds while a read of it may return anything. */
    static final long UNSTABLE = Long.MIN_VALUE;

    private final List<@Nullable Object> byId = new ArrayList<>();
    private final Map<@Nullable Object, Integer> ids = new HashMap<>();

    Values() {
        idOf(null);
    }

    int idOf(@Nullable Object value) {
        Integer known = ids.get(value);
        if (known != null) {
            return known;
        }
        ids.put(value, byId.size());
        byId.add(value);
        return byId.size() - 1;
    }

    @Nullable
    Object get(int id) {
        return byId.get(id);
    }

    String describe(int id) {
        return get(id) instanceof Long number && number == UNSTABLE ? "(unstable)" : String.valueOf(get(id));
    }

    long number(int id) {
        if (get(id) instanceof Long number) {
            return number;
        }
        throw new IllegalArgumentException("not a number: " + get(id));
    }
}
