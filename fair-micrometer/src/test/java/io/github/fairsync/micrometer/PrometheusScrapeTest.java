package io.github.fairsync.micrometer;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.KeyedSemaphore;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrometheusScrapeTest {
    /** A sample in the text format: a name, labels whose values are quoted and escaped, and a number. */
    private static final String SAMPLE = "fairsync_\\w+\\{(\\w+=\"([^\"\\\\\n]|\\\\[\"\\\\n])*\",?)+} [-+.\\dE]+";

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final KeyedSemaphore<String> semaphore = new KeyedSemaphore<>(1);

    @BeforeEach
    void bind() {
        new KeyedMetrics(semaphore, "db").bindTo(registry);
    }

    @Test
    void theNamesFollowTheConventionsOfPrometheus() throws Exception {
        semaphore.acquire("a").close();

        assertThat(samples().stream().map(line -> line.substring(0, line.indexOf('{'))))
                .containsOnly(
                        "fairsync_wait_seconds_count",
                        "fairsync_wait_seconds_sum",
                        "fairsync_wait_seconds_max",
                        "fairsync_run_seconds_count",
                        "fairsync_run_seconds_sum",
                        "fairsync_run_seconds_max",
                        "fairsync_rejections_total",
                        "fairsync_queued",
                        "fairsync_running",
                        "fairsync_queue_age_seconds");
    }

    @ParameterizedTest
    @ValueSource(strings = {"say \"hi\"", "ends in \\", "\\n", "a\"} 1\nforged{b=\"c", "a\r\n# EOF", "", "Zoë 😀"})
    void aKeyStaysText(String key) throws Exception {
        semaphore.acquire(key);
        String escaped = key.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");

        assertThat(samples())
                .allMatch(line -> line.matches(SAMPLE))
                .contains("fairsync_running{key=\"" + escaped + "\",name=\"db\"} 1.0");
    }

    @Test
    void keysThatAreEqualOnlyInUtf8AreOneSeries() throws Exception {
        for (String key : List.of("\uD800", "\uD801", "?")) {
            semaphore.acquire(key).close();
        }

        assertThat(samples()).doesNotHaveDuplicates().contains("fairsync_wait_seconds_count{key=\"?\",name=\"db\"} 3");
    }

    @Test
    void aKeyThatOnlyWaitsShowsByTheSecondScrape() throws Exception {
        semaphore.acquire("holder");
        assertThat(semaphore.acquireAsync("starved")).isNotDone();

        assertThat(samples()).allMatch(line -> line.matches(SAMPLE));
        assertThat(samples()).contains("fairsync_queued{key=\"starved\",name=\"db\"} 1.0");
    }

    /** Only a line feed ends a line of this format. */
    private List<String> samples() {
        return Stream.of(registry.scrape().split("\n"))
                .filter(line -> !line.matches("# (HELP|TYPE) fairsync_.*"))
                .toList();
    }
}
