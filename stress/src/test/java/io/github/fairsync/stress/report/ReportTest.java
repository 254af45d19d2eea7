package io.github.fairsync.stress.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static final List<Row> ROWS = List.of(
            row("8", "FairLock", 3e6),
            row("8", "ReentrantLock", 6e6),
            row("8", "ReentrantLock-fair", 1e5),
            row("64", "FairLock", 2e6),
            row("64", "ReentrantLock", 8e6));

    private static final List<Row> SERVER =
            List.of(server("fairsync", 3e6), server("JDK", 2e6), server("JDK-fair", 3e8));

    @TempDir
    Path directory;

    private static Row row(String threads, String subject, double speed) {
        return new Row(
                new Setting("lock", threads, 0, true, 2, false, 17),
                subject,
                "ReentrantLock",
                "ReentrantLock-fair",
                Map.of(Metric.SPEED, speed, Metric.SHARE, 0.25, Metric.WORST, 1.5e6));
    }

    @Test
    void ratiosAreToPeersInTheSameSetting() {
        assertThat(Tables.markdown(ROWS).lines())
                .contains(
                        "| subject | threads | calls/s | vs peer | vs fair | share | worst | vs peer | vs fair |",
                        "| FairLock | 8 | 3.00 M | 0.50x | 30.0x | 0.25 | 1.50 ms | 1.00x | 1.00x |",
                        "| FairLock | 64 | 2.00 M | 0.25x |  | 0.25 | 1.50 ms | 1.00x |  |");
    }

    @Test
    void textColumnsLineUp() {
        assertThat(Tables.text(ROWS.subList(3, 5)).lines())
                .startsWith(
                        "lock, 64 threads (Java 17, 2 cores)",
                        "  subject        calls/s  vs peer  share    worst  vs peer",
                        "  FairLock        2.00 M    0.25x   0.25  1.50 ms    1.00x",
                        "  ReentrantLock   8.00 M    1.00x   0.25  1.50 ms    1.00x");
    }

    @Test
    void roundingCarriesIntoTheNextUnit() {
        assertThat(Metric.WORST.format(999_700)).isEqualTo("1.00 ms");
        assertThat(Metric.SPEED.format(99_970)).isEqualTo("100 k");
    }

    @Test
    void csvHoldsTheRatiosAndReadsBackTheSameRows() throws IOException {
        Path file = directory.resolve("results.csv");
        Csv.write(ROWS, file);
        assertThat(Files.readAllLines(file).get(1))
                .startsWith("lock,8,0,true,2,false,17,FairLock,ReentrantLock,ReentrantLock-fair,3000000,0.25,")
                .contains(",0.5,30,");
        assertThat(Csv.read(file)).isEqualTo(ROWS);
    }

    @Test
    void csvOfTheFirstReleaseStillReads() throws IOException {
        Path file = Files.write(
                directory.resolve("old.csv"),
                List.of(
                        "workload,threads,keys,think,cores,busy,java,subject,peer,fair_peer,calls_per_s,share,p50_ns,p99_ns,"
                                + "p99_9_ns,p99_99_ns,worst_ns,slow_updates_per_s,most_attempts,bytes_empty,bytes_per_element,"
                                + "time_ns,bytes_allocated,speed_vs_peer,speed_vs_fair,p99_99_vs_peer,worst_vs_peer,"
                                + "bytes_vs_peer,time_vs_peer",
                        "lock,8,0,true,2,false,17,FairLock,ReentrantLock,ReentrantLock-fair,3000000,0.25,,,,,1500000,,,,,,,0.5,30,,1,,"));
        assertThat(Csv.read(file)).containsExactly(ROWS.get(0));
    }

    @Test
    void pacedLineHasSpeedOverTheUnfairPeerAndTimesOverTheFairOne() {
        List<Row> rows = List.of(
                paced("FairLock", 40, 8e6), paced("ReentrantLock", 80, 1e8), paced("ReentrantLock-fair", 10, 4e6));
        assertThat(Tables.markdown(rows).lines())
                .contains(
                        "| 64 threads, 20 us work | 40 | 80 | 10 | 0.50x | 4.00x | 8.00 ms | 100 ms | 4.00 ms | 2.00x |");
    }

    @Test
    void serverLineHasRequestsAndTheMedianOverTheUnfairPeers() {
        assertThat(Tables.markdown(SERVER).lines())
                .anySatisfy(
                        line -> assertThat(line).startsWith("| point | req/s |").contains("| p50 |", "| p99 |"))
                .anySatisfy(line -> assertThat(line).contains("| 3.00 ms | 2.00 ms | 300 ms | 1.50x |"));
    }

    @Test
    void tenantsFiguresSurviveTheCsvAndHaveAColumn() throws IOException {
        List<Row> rows = List.of(ofPool("costs", Metric.SHARE_ERROR), ofPool("overload", Metric.IN_TIME));
        Path file = directory.resolve("tenants.csv");
        Csv.write(rows, file);
        assertThat(Tables.markdown(Csv.read(file))).contains("| error |", "| 25.0 % |", "| in time |", "| 0.25 |");
    }

    private static Row ofPool(String workload, Metric metric) {
        Setting setting = new Setting(workload, "2x8", 0, 0, "1000 us asleep", true, 2, false, 17, "");
        return new Row(
                setting, "FairExecutors-keyed", "LinkedBlockingQueue", "", Map.of(Metric.SPEED, 1.0, metric, 0.25));
    }

    private static Row server(String subject, double median) {
        return new Row(
                new Setting("server", "64", 0, 200_000, "bursts of 16, 40 calls, 50% load", true, 2, false, 17, ""),
                subject,
                "JDK",
                "JDK-fair",
                Map.of(Metric.SPEED, 5e3, Metric.P50, median, Metric.P99, 5 * median));
    }

    @Test
    void pageNeedsNoOtherFileAndEscapesNames() throws IOException {
        Path file = directory.resolve("page.html");
        Page.write(List.of(paced("<script>", 40, 8e6)), Map.of(), file);
        assertThat(Files.readString(file))
                .contains("&lt;script&gt;", "src=\"data:image/png")
                .doesNotContain("<script>", "http:", "https:");
    }

    @Test
    void pageSaysHowMuchTimeWasStolenAndTablesDoNot() throws IOException {
        List<Row> rows = List.of(robbed("FairLock", 0.07), robbed("ReentrantLock", 0.01), ROWS.get(2));
        Path file = directory.resolve("page.html");
        Page.write(rows, Map.of(), file);
        assertThat(Files.readString(file)).contains("took away 4.0 %", "up to 7.0 %", "So busy a host");
        assertThat(Tables.text(rows) + Tables.markdown(rows)).doesNotContain("stolen");
    }

    @Test
    void onlyABusyHostGetsAWarning() {
        List<Row> quiet = List.of(robbed("FairLock", 0.012), robbed("ReentrantLock", 0));
        assertThat(BusyHost.warning(quiet.subList(0, 1))).isPresent();
        assertThat(BusyHost.warning(quiet)).isEmpty();
        assertThat(BusyHost.describe(quiet).orElseThrow()).contains("0.6 %").doesNotContain("busy");
        assertThat(BusyHost.warning(ROWS)).isEmpty();
        assertThat(BusyHost.describe(ROWS)).isEmpty();
    }

    private static Row robbed(String subject, double stolen) {
        return new Row(
                ROWS.get(0).setting(), subject, "ReentrantLock", "", Map.of(Metric.SPEED, 1e6, Metric.STOLEN, stolen));
    }

    private static Row paced(String subject, double speed, double worst) {
        return new Row(
                new Setting("paced", "64", 0, 20_000, "", true, 2, false, 17, ""),
                subject,
                "ReentrantLock",
                "ReentrantLock-fair",
                Map.of(Metric.SPEED, speed, Metric.WORST, worst));
    }

    @Test
    void chartsAreOnePictureForEachPeerAndTheHeadline() throws IOException {
        List<Path> files = Charts.draw(ROWS, directory);
        assertThat(files)
                .extracting(file -> file.getFileName().toString())
                .containsExactly("lock-java17-2core-vs-ReentrantLock.png", "headline.png");
        assertThat(ImageIO.read(files.get(1).toFile()).getWidth()).isGreaterThan(1_000);
    }
}
