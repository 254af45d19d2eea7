package io.github.fairsync.example;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.example.load.RunningService;
import org.junit.jupiter.api.Test;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

class JdkServiceTest {
    @Test
    void theServiceThatIsComparedGivesTheSameReportOnAsManyWorkersWithoutFairsync() throws Exception {
        try (RunningService service = new RunningService(false, false)) {
            assertThat(service.report("quiet").get().body()).isEqualTo("{\"tenant\":\"quiet\",\"total\":42}");
            ThreadPoolTaskExecutor pool = service.bean(ThreadPoolTaskExecutor.class);
            assertThat(pool.getCorePoolSize()).isEqualTo(8);
            assertThat(pool.getPoolSize()).isEqualTo(1);
            assertThat(service.get("/actuator/prometheus").get().body())
                    .contains("hikaricp_connections_max")
                    .doesNotContain("fairsync_");
        }
    }
}
