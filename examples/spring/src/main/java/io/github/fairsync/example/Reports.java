package io.github.fairsync.example;

import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Service;

/** Builds reports in the background. It is the same with either pool. */
@Service
class Reports {
    private static final Logger log = LoggerFactory.getLogger(Reports.class);

    private final Orders orders;

    record Report(String tenant, long total) {}

    Reports(Orders orders) {
        this.orders = orders;
    }

    @Async("reportPool")
    CompletableFuture<Report> build(String tenant) throws SQLException, InterruptedException {
        log.debug("Building a report");
        return CompletableFuture.completedFuture(new Report(tenant, orders.total(tenant)));
    }
}
