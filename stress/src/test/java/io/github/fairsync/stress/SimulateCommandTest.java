package io.github.fairsync.stress;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.stress.report.Csv;
import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.report.Setting;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path directory;

    private int simulate(String options, Object... more) {
        Stream<String> words = Stream.of(("simulate -d 20ms " + options).split(" "));
        return Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(Stream.concat(words, Stream.of(more).map(Object::toString))
                        .toArray(String[]::new));
    }

    @Test
    void resultsAreMarkedAsSimulatedAndCannotPassForMeasurements() throws IOException {
        Path csv = directory.resolve("results.csv");
        Path chart = directory.resolve("chart.png");

        assertThat(simulate("--cores 4 --per-core 2 --work 20,200 --csv", csv, "--chart", chart))
                .isZero();
        assertThat(out.toString()).startsWith("Simulated").containsPattern("FairLock +4 +8 +20 us");
        assertThat(Files.readAllLines(csv).stream().skip(1)).hasSize(12).allMatch(line -> line.contains("simulated"));
        assertThat(chart).isNotEmptyFile();
        assertThat(simulate("--against", csv)).isEqualTo(2);
    }

    @Test
    void measuredSpeedsAreSetBesideSimulatedOnes() throws IOException {
        Path csv = directory.resolve("measured.csv");
        Csv.write(List.of(loneThread(20_000, 50_000), loneThread(10_000, 50_000)), csv);

        assertThat(simulate("--against", csv, "--costs", "drag-percent=0,interrupt=1"))
                .isZero();
        assertThat(out.toString()).containsPattern("FairLock +1 +1 of 2 +1.00 +1.50 +2.00");
    }

    @ParameterizedTest
    @CsvSource({
        "--cores 0, cores must be",
        "--per-core 2000000000, threads must be",
        "--work 0, work must be",
        "--costs transfer=0, transfer must be",
        "--costs speed=1, 'speed=1'",
        "-s FairMap, neither FairQueue nor FairLock",
        "--measure-costs --csv x, go with neither"
    })
    void badInputGetsOneLine(String options, String complaint) {
        assertThat(simulate(options)).isEqualTo(2);
        assertThat(err.toString()).hasLineCount(1).contains(complaint);
    }

    private static Row loneThread(long work, double speed) {
        Setting setting = new Setting("paced", "1", 0, work, "", true, 1, false, 17, "");
        return new Row(setting, "FairLock", "", "", Map.of(Metric.SPEED, speed));
    }
}
