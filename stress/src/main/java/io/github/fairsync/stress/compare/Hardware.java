package io.github.fairsync.stress.compare;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Describes this machine, for whoever reads its results elsewhere. It names neither the host nor the user. */
final class Hardware {
    private Hardware() {}

    static String describe() {
        List<String> facts = new ArrayList<>();
        processorModel().ifPresent(facts::add);
        facts.add(Runtime.getRuntime().availableProcessors() + " logical processors");
        if (ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system) {
            facts.add(String.format(Locale.ROOT, "%.0f GiB", (double) system.getTotalMemorySize() / (1 << 30)));
        }
        facts.add(System.getProperty("os.name") + " " + System.getProperty("os.version") + " on "
                + System.getProperty("os.arch"));
        return String.join(", ", facts);
    }

    /** Linux has it in a file, and Windows in the environment. */
    private static Optional<String> processorModel() {
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst();
        } catch (IOException e) {
            return Optional.ofNullable(System.getenv("PROCESSOR_IDENTIFIER"));
        }
    }
}
