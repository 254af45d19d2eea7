package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.process.Lifeline;
import io.github.fairsync.stress.process.ThreadDump;
import io.github.fairsync.stress.report.Metric;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Consumer;

/** The main class of a forked JVM, and both ends of its protocol: a trial in as arguments, figures out as lines. */
public final class TrialMain {
    private static final String FIGURE = "figure ";

    private TrialMain() {}

    public static List<String> arguments(Trial trial) {
        return List.of(
                trial.workload().name(),
                trial.subject(),
                trial.shape().label(),
                Integer.toString(trial.shape().keys()),
                Long.toString(trial.pace().warmUp().toMillis()),
                Long.toString(trial.pace().duration().toMillis()),
                Boolean.toString(trial.pace().think()));
    }

    /** Reads the figures in a fork's output, and passes on every other line, such as the JVM's own logging. */
    public static Map<Metric, Double> figures(String output, Consumer<String> otherLines) {
        Map<Metric, Double> figures = new EnumMap<>(Metric.class);
        output.lines().forEach(line -> {
            if (line.startsWith(FIGURE)) {
                String[] words = line.split(" ", 3);
                figures.put(Metric.valueOf(words[1]), Double.valueOf(words[2]));
            } else {
                otherLines.accept(line);
            }
        });
        return figures;
    }

    public static void main(String[] args) throws InterruptedException, IOException {
        Trial trial = new Trial(
                Workload.valueOf(args[0]),
                args[1],
                Shape.parse(args[2]).withKeys(Integer.parseInt(args[3])),
                new Pace(
                        Duration.ofMillis(Long.parseLong(args[4])),
                        Duration.ofMillis(Long.parseLong(args[5])),
                        Boolean.parseBoolean(args[6])));
        Lifeline.hold();
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            failure.printStackTrace();
            Runtime.getRuntime().halt(1);
        });
        new Timer("watchdog", true).schedule(new Watchdog(), trial.limit().toMillis());
        trial.run().forEach((metric, value) -> System.out.println(FIGURE + metric.name() + " " + value));
        System.exit(0);
    }

    private static final class Watchdog extends TimerTask {
        @Override
        public void run() {
            System.err.println("The trial is stuck.");
            System.err.print(ThreadDump.take());
            Runtime.getRuntime().halt(1);
        }
    }
}
