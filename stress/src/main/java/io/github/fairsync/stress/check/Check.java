package io.github.fairsync.stress.check;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One search of one algorithm, not yet run. */
record Check(String algorithm, int threads, Supplier<Finding> search) {
    static List<Check> all() {
        return Stream.of(RingChecks.all(), LockChecks.all(), AgreementChecks.all(), OrderChecks.all())
                .flatMap(List::stream)
                .toList();
    }

    Finding run() {
        return search.get();
    }

    @Override
    public String toString() {
        return algorithm + ", " + threads + " threads";
    }
}
