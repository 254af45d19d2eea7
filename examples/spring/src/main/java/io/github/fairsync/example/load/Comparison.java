package io.github.fairsync.example.load;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutionException;

/** Loads the service with fairsync and without, and prints what each tenant sees. */
public final class Comparison {
    private Comparison() {}

    public static void main(String[] args) throws InterruptedException, ExecutionException {
        print(
                "A noisy tenant keeps %d requests open, and a quiet one sends %d a second.",
                Load.NOISY_CLIENTS, Load.QUIET_PER_SECOND);
        print(
                "Times run from request to answer, over %d s after %d s of warm-up.",
                Load.MEASURED_SECONDS, Load.WARM_UP_SECONDS);
        List<String> scrape = compare(false);
        if (Runtime.version().feature() >= 21) {
            compare(true);
        } else {
            print("%nOn JDK 21 or later this also compares virtual threads.");
        }
        print("%nFrom /actuator/prometheus, after the keyed run on platform threads:");
        scrape.stream()
                .filter(line -> line.matches("fairsync_wait_seconds_(count|sum)\\{key=\"(noisy|quiet)\".*"))
                .forEach(System.out::println);
    }

    /** Returns the keyed service's metrics. That service goes first, so it gains nothing from a warmer JVM. */
    private static List<String> compare(boolean virtual) throws InterruptedException, ExecutionException {
        String threads = virtual ? "Virtual threads" : "Platform threads";
        print("%n%-16s %14s %14s %14s %12s", threads, "quiet median", "quiet 95th", "noisy median", "requests/s");
        Load keyed;
        List<String> scrape;
        try (RunningService service = new RunningService(true, virtual)) {
            keyed = Load.run(service);
            scrape = service.get("/actuator/prometheus").get().body().lines().toList();
        }
        printRow("fairsync", keyed);
        Load plain;
        try (RunningService service = new RunningService(false, virtual)) {
            plain = Load.run(service);
        }
        printRow("JDK", plain);
        print(
                "With fairsync the quiet tenant's median is %.2f of the JDK's, at %.2f times the requests.",
                keyed.millis("quiet", 50) / plain.millis("quiet", 50),
                keyed.requestsPerSecond() / plain.requestsPerSecond());
        return scrape;
    }

    private static void printRow(String name, Load load) {
        print(
                "%-16s %11.0f ms %11.0f ms %11.0f ms %12.0f",
                name,
                load.millis("quiet", 50),
                load.millis("quiet", 95),
                load.millis("noisy", 50),
                load.requestsPerSecond());
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
