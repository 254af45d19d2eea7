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
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
    private static final String BRIEFLY = " -r 1 -d 20ms --warm-up 1ms";

    @TempDir
    Path directory;

    private record Outcome(int exitCode, String out, String err) {}

    private static Outcome run(String words, Path... paths) {
        String[] args = Stream.concat(
                        Stream.of(words.split(" ")), Stream.of(paths).map(Path::toString))
                .filter(word -> !word.isEmpty())
                .toArray(String[]::new);
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(args);
        return new Outcome(exitCode, out.toString(), err.toString());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "'' | subcommand",
                "measure | measure",
                "compare --fast | --fast",
                "compare -w pears | pears",
                "compare -w lock -s FairQueue | FairQueue",
                "compare -t 0 | thread count",
                "compare -w pairs -t 4x4 | only handoff",
                "compare -w map --keys 0 | --keys",
                "compare -w paced --work soon | soon",
                "compare -w paced --work 2s | at most a second",
                "compare -w lock --work 2 | --work applies to none",
                "compare -w paced -s FairQueue --inside 2 | --inside applies to none",
                "compare -w readers --writes 101 | --writes",
                "compare -w server --load 0 | --load",
                "compare -w server --work 0 | --work must be at least",
                "compare -w overload --sleep 0 | --sleep must be at least",
                "compare -w nested --load 50 | --load applies to none",
                "compare --max-pause=-1ms | -1ms",
                "compare --standard -w lock | --standard",
                "compare -r 0 | --runs",
                "compare -d 5 | 500ms",
                "compare -d 0s | positive",
                "compare --jvm no-such-java | no-such-java",
                "bench sort | sort",
                "races ( | FILTER",
                "report | FILE",
                "soak --minutes 0 | --minutes",
                "soak --minutes NaN | --minutes",
                "soak --only Vector | Vector"
            })
    void wrongOptionGetsOneLineThatNamesIt(String words, String cause) {
        Outcome outcome = run(words);
        assertThat(outcome.exitCode()).isEqualTo(2);
        assertThat(outcome.out()).isEmpty();
        assertThat(outcome.err()).hasLineCount(1).contains(cause);
    }

    @Test
    void everyCommandHasHelp() {
        for (String command : Main.commandLine().getSubcommands().keySet()) {
            assertThat(run("--help").out()).contains(command);
            Outcome help = run(command + " --help");
            assertThat(help.exitCode()).isZero();
            assertThat(help.out()).contains("stress " + command);
        }
    }

    @Test
    void compareMeasuresASubjectBesideItsPeersAndReportReadsItBack() throws IOException {
        Path csv = directory.resolve("results.csv");
        Outcome compare = run("compare -w lock -s FairLock -t 2" + BRIEFLY + " --csv", csv);
        assertThat(compare.exitCode()).as(compare.err()).isZero();
        assertThat(compare.out()).contains("lock, 2 threads", "vs peer", "vs fair");
        assertThat(Csv.read(csv))
                .allSatisfy(row -> assertThat(row.get(Metric.SHARE)).isBetween(0.0, 1.0))
                .extracting(Row::subject)
                .containsExactly("FairLock", "ReentrantLock", "ReentrantLock-fair");

        Outcome report = run("report", csv, csv);
        assertThat(report.out().lines().filter(line -> line.startsWith("| FairLock |")))
                .hasSize(1);
    }

    @Test
    void pacedPrintsALineForEachPointAndReportMakesThePage() throws IOException {
        Path csv = directory.resolve("paced.csv");
        Outcome compare =
                run("compare -w paced -s FairLock -t 2 --work 0.1,20us --max-pause 2ms" + BRIEFLY + " --csv", csv);
        assertThat(compare.exitCode()).as(compare.err()).isZero();
        assertThat(compare.out())
                .contains("max pause 2 ms", "/unfair", "/fair", "2 threads, 0.1 us work", "2 threads, 20 us work");
        assertThat(Csv.read(csv)).hasSize(6);
        if (OS.LINUX.isCurrentOs()) {
            assertThat(Csv.read(csv))
                    .anySatisfy(row -> assertThat(row.get(Metric.STOLEN)).isBetween(0.0, 1.0));
        }

        Path page = directory.resolve("page.html");
        assertThat(run("report --html", page, csv).exitCode()).isZero();
        assertThat(Files.readString(page)).contains("logical processors", "data:image/png", "2 threads, 20 us work");
    }

    @Test
    void memoryIsExactForAKnownClass() throws IOException {
        Path csv = directory.resolve("memory.csv");
        run("compare -w memory -s ConcurrentLinkedQueue --csv", csv);
        List<Row> rows = Csv.read(csv);
        assertThat(rows).hasSize(1);
        assertThat(rows.get(0).get(Metric.BYTES_PER_ELEMENT)).isBetween(23.9, 24.1);
        assertThat(rows.get(0).get(Metric.BYTES_EMPTY)).isBetween(47.5, 48.5);
        assertThat(rows.get(0).get(Metric.BYTES_SMALL)).isBetween(119.5, 120.5);
    }

    @Test
    void forkThatFailsFailsTheRunAndIsNamed() {
        Outcome outcome = run("compare -w lock -s FairLock --no-peers -t 1 --jvm-arg=-XX:+NoSuchFlag" + BRIEFLY);
        assertThat(outcome.exitCode()).isEqualTo(1);
        assertThat(outcome.err()).contains("NoSuchFlag", "FAILED: FairLock");
    }

    @Test
    void unwritableCsvFailsBeforeAnyMeasuring() {
        Outcome outcome = run("compare -w lock --csv", directory.resolve("absent/results.csv"));
        assertThat(outcome.exitCode()).isEqualTo(1);
        assertThat(outcome.err()).hasLineCount(1).contains("results.csv");
    }

    @Test
    void reportComparesARowWithThePeersInItsOwnFile() throws IOException {
        Path fast = directory.resolve("fast.csv");
        Path slow = directory.resolve("slow.csv");
        Path alone = directory.resolve("alone.csv");
        Csv.write(List.of(lockRow("FairLock", 8e6), lockRow("ReentrantLock", 10e6)), fast);
        Csv.write(List.of(lockRow("FairLock-bypass256", 1e6), lockRow("ReentrantLock", 2e6)), slow);
        Csv.write(List.of(lockRow("FairLock-other", 3e6)), alone);

        assertThat(run("report", fast, slow, alone).out().lines())
                .contains(
                        "| FairLock | 8.00 M | 0.80x |",
                        "| FairLock-bypass256 | 1.00 M | 0.50x |",
                        "| FairLock-other | 3.00 M |  |",
                        "| ReentrantLock | 2.00 M | 1.00x |");
    }

    private static Row lockRow(String subject, double speed) {
        Setting setting = new Setting("lock", "8", 0, true, 2, false, 17);
        return new Row(setting, subject, "ReentrantLock", "", Map.of(Metric.SPEED, speed));
    }

    @Test
    void reportRefusesAnotherKindOfFile() throws IOException {
        Outcome outcome = run("report", Files.writeString(directory.resolve("other.csv"), "a,b\n1,2\n"));
        assertThat(outcome.exitCode()).isEqualTo(1);
        assertThat(outcome.err()).hasLineCount(1).contains("other.csv is not a file of results");
    }

    @Test
    void racesFailsIfNoTestRuns() {
        Outcome outcome = run("races NoSuchRace");
        assertThat(outcome.exitCode()).isEqualTo(1);
        assertThat(outcome.err()).contains("no test matches");
    }

    @Test
    void shortSoakOfEveryClassFindsNoFault() {
        Outcome outcome = run("soak --minutes 0.02 --seed 1 --patience 60s");
        assertThat(outcome.exitCode()).as(outcome.out()).isZero();
        assertThat(outcome.out()).contains("--seed 1", "No fault");
    }
}
