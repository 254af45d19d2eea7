package io.github.fairsync.stress.report;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** The picture of the price: a crowd on one queue and on one lock, at a fast pace and at a slow one. */
final class Headline {
    private static final String THREADS = "64";
    private static final long FAST = 100;
    private static final long SLOW = 20_000;
    private static final Set<String> QUEUES = Set.of("FairQueue", "ConcurrentLinkedQueue", "ArrayBlockingQueue-fair");
    private static final Set<String> LOCKS =
            Set.of("FairLock", "FairLock-bypass256", "ReentrantLock", "ReentrantLock-fair");

    private Headline() {}

    /** Draws on {@code paced}, or failing that on {@code pairs} and {@code lock}, which have only a fast pace. */
    static Optional<Picture> of(List<Row> rows) {
        return picture(
                        rows,
                        setting -> setting.workload().equals("paced")
                                && (setting.work() == FAST || setting.work() == SLOW))
                .or(() -> picture(rows, setting -> Set.of("pairs", "lock").contains(setting.workload())));
    }

    private static Optional<Picture> picture(List<Row> rows, Predicate<Setting> source) {
        List<Row> candidates = rows.stream()
                .filter(row -> QUEUES.contains(row.subject()) || LOCKS.contains(row.subject()))
                .filter(row -> source.test(row.setting()) && isOrdinary(row.setting()))
                .toList();
        return Tables.group(candidates, row -> row.setting().conditions()).entrySet().stream()
                .findFirst()
                .map(own -> PacedPictures.rankings(
                        THREADS + " threads on one queue or one lock (" + own.getKey() + ")",
                        Tables.group(inOrder(own.getValue()), Headline::caption)));
    }

    private static boolean isOrdinary(Setting setting) {
        return setting.threads().equals(THREADS) && setting.variant().isEmpty() && setting.isOrdinary();
    }

    private static List<Row> inOrder(List<Row> rows) {
        return rows.stream()
                .sorted(Comparator.comparing((Row row) -> LOCKS.contains(row.subject()))
                        .thenComparingLong(row -> row.setting().work()))
                .toList();
    }

    private static String caption(Row row) {
        long work = row.setting().work();
        return (LOCKS.contains(row.subject()) ? "Lock" : "Queue")
                + (work == SLOW ? " at a slow pace: " : " at a fast pace: ")
                + (work == 0 ? "about 70 ns" : Setting.micros(work))
                + " of work between calls";
    }
}
