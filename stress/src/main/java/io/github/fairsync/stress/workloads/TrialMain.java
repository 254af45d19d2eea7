package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.process.Lifeline;
import io.github.fairsync.stress.process.ThreadDump;
import io.github.fairsync.stress.report.Metric;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * The main class of a forked JVM, and both ends of its protocol. A trial goes in as one line; its figures come out a
 * line each, and then a line that ends them. The JVM is idle between trials, and exits at the end of its input.
 */
public final class TrialMain {
    private static final String FIGURE = "figure ";
    private static final String END = "end of figures";

    private TrialMain() {}

    public static String request(Trial trial) {
        List<Object> words = new ArrayList<>(List.of(
                trial.workload().name(),
                trial.subject(),
                trial.shape().label(),
                trial.shape().keys(),
                trial.pace().warmUp().round(),
                trial.pace().duration(),
                trial.pace().think(),
                trial.maxPause(),
                trial.calibration().roundNanos(),
                trial.calibration().timingNanos(),
                trial.pace().warmUp().mostRounds()));
        trial.shape().knobs().forEach((knob, value) -> words.addAll(List.of(knob.name(), value)));
        return words.stream().map(Object::toString).collect(Collectors.joining(" "));
    }

    static Trial parse(String request) {
        String[] words = request.split(" ", -1);
        Shape shape = Shape.parse(words[2]).withKeys(Integer.parseInt(words[3]));
        for (int word = 11; word < words.length; word += 2) {
            shape = shape.with(Knob.valueOf(words[word]), Long.parseLong(words[word + 1]));
        }
        return new Trial(
                Workload.valueOf(words[0]),
                words[1],
                shape,
                new Pace(
                        new WarmUp(Duration.parse(words[4]), Integer.parseInt(words[10])),
                        Duration.parse(words[5]),
                        Boolean.parseBoolean(words[6])),
                Duration.parse(words[7]),
                new Calibration(Double.parseDouble(words[8]), Double.parseDouble(words[9])));
    }

    /**
     * Reads one trial's figures from a fork's output, and passes on every other line, such as the JVM's own logging.
     * Returns none if the output ends first.
     */
    public static Map<Metric, Double> figures(BufferedReader output, Consumer<String> otherLines) throws IOException {
        Map<Metric, Double> figures = new EnumMap<>(Metric.class);
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            if (line.equals(END)) {
                return figures;
            } else if (line.startsWith(FIGURE)) {
                String[] words = line.split(" ", 3);
                figures.put(Metric.valueOf(words[1]), Double.valueOf(words[2]));
            } else {
                otherLines.accept(line);
            }
        }
        return Map.of();
    }

    public static void main(String[] args) throws InterruptedException, IOException {
        Lifeline.hold();
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            failure.printStackTrace();
            Runtime.getRuntime().halt(1);
        });
        Timer timer = new Timer("watchdog", true);
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, Charset.defaultCharset()));
        boolean warm = false;
        for (String request = requests.readLine(); request != null; request = requests.readLine()) {
            Trial trial = parse(request);
            Watchdog watchdog = new Watchdog();
            timer.schedule(watchdog, trial.limit().toMillis());
            if (!warm) {
                trial.warmUp();
                warm = true;
            }
            trial.run().forEach((metric, value) -> System.out.println(FIGURE + metric.name() + " " + value));
            watchdog.cancel();
            System.out.println(END);
        }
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
