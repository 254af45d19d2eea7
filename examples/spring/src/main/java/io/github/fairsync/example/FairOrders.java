package io.github.fairsync.example;

import com.zaxxer.hikari.HikariDataSource;
import io.github.fairsync.collections.KeyedSemaphore;
import io.github.fairsync.micrometer.KeyedMetrics;
import io.micrometer.core.instrument.MeterRegistry;
import java.sql.SQLException;
import org.springframework.context.annotation.Profile;
import org.springframework.stereotype.Component;

@Component
@Profile("!jdk")
class FairOrders extends Orders {
    final KeyedSemaphore<String> connections;

    FairOrders(HikariDataSource dataSource, MeterRegistry registry) {
        super(dataSource);
        connections = new KeyedSemaphore<>(dataSource.getMaximumPoolSize());
        new KeyedMetrics(connections, "connections").bindTo(registry);
    }

    @Override
    long total(String tenant) throws SQLException, InterruptedException {
        try (KeyedSemaphore.Permit permit = connections.acquire(tenant)) {
            return super.total(tenant);
        }
    }
}
