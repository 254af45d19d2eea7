package io.github.fairsync.stress.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A reading of Linux's clocks for all cores together, in its ticks.
 *
 * @param stolen the time for which a core had work, but the hypervisor ran something else
 * @param total all time, stolen and idle included
 */
record CoreTime(long stolen, long total) {
    private static final CoreTime UNKNOWN = new CoreTime(0, 0);

    /** Stolen time is the eighth clock. Those after it count some of the earlier ones' time again. */
    private static final int CLOCKS = 8;

    static CoreTime now() {
        try (Stream<String> lines = Files.lines(Path.of("/proc/stat"))) {
            return parse(lines.findFirst().orElse(""));
        } catch (IOException notLinux) {
            return UNKNOWN;
        }
    }

    static CoreTime parse(String line) {
        if (!line.matches("cpu( +\\d{1,18}){" + CLOCKS + ",} *")) {
            return UNKNOWN;
        }
        long[] clocks = Stream.of(line.split(" +", -1))
                .skip(1)
                .limit(CLOCKS)
                .mapToLong(Long::parseLong)
                .toArray();
        return new CoreTime(clocks[CLOCKS - 1], LongStream.of(clocks).sum());
    }

    /** Returns the fraction of the time since a reading that was stolen, if both are known and some has passed. */
    OptionalDouble stolenSince(CoreTime earlier) {
        return earlier.equals(UNKNOWN) || total <= earlier.total
                ? OptionalDouble.empty()
                : OptionalDouble.of((double) (stolen - earlier.stolen) / (total - earlier.total));
    }
}
