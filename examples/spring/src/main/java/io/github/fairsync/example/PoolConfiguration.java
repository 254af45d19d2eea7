package io.github.fairsync.example;

import io.github.fairsync.collections.FairExecutors;
import io.github.fairsync.collections.KeyedExecutorService;
import io.github.fairsync.collections.KeyedThreadPool;
import io.github.fairsync.micrometer.KeyedMetrics;
import org.slf4j.MDC;
import org.springframework.boot.autoconfigure.thread.Threading;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;
import org.springframework.core.env.Environment;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.VirtualThreadTaskExecutor;

@Configuration
@Profile("!jdk")
class PoolConfiguration {
    @Bean
    KeyedExecutorService reportPool(TaskDecorator mdc, Environment environment) {
        KeyedThreadPool.Options options = KeyedThreadPool.options()
                .keyFrom(() -> MDC.get("tenant"))
                .decorator(mdc::decorate)
                .capacityPerKey(100)
                .capacity(500);
        if (Threading.VIRTUAL.isActive(environment)) {
            var threads = new VirtualThreadTaskExecutor("report-").getVirtualThreadFactory();
            return FairExecutors.newKeyedThreadPerTaskExecutor(threads, 200, options);
        }
        return FairExecutors.newKeyedThreadPool(8, options);
    }

    @Bean
    KeyedMetrics reportPoolMetrics(KeyedExecutorService reportPool) {
        return new KeyedMetrics(reportPool, "reports");
    }
}
