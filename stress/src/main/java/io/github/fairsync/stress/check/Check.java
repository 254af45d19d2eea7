package io.github.fairsync.stress.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One search of one algorithm, not yet run. */
record Check(String algorithm, int threads, Supplier<Finding> search) {
    /** Returns the checks of the shipped algorithms that can have so many threads. */
    static List<Check> all(int threads) {
        return Stream.of(
                        RingChecks.all(threads),
                        LockChecks.all(threads),
                        FaultChecks.all(threads),
                        AgreementChecks.all(threads),
                        OrderChecks.all(threads))
                .flatMap(List::stream)
                .toList();
    }

    /** Returns the checks that run when no number of threads is given. Those left out take too long. */
    static List<Check> usual() {
        List<Check> checks = new ArrayList<>(all(2));
        Set<String> slow = FaultChecks.all(3).stream().map(Check::algorithm).collect(Collectors.toSet());
        all(3).stream().filter(check -> !slow.contains(check.algorithm())).forEach(checks::add);
        return checks;
    }

    Finding run() {
        return search.get();
    }

    @Override
    public String toString() {
        return algorithm + ", " + threads + " threads";
    }
}
