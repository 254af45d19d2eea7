package io.github.fairsync.example;

import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

/** Returns a future, so that a queued report holds none of Tomcat's threads, which all tenants need. */
@RestController
class ReportController {
    private final Reports reports;

    ReportController(Reports reports) {
        this.reports = reports;
    }

    @GetMapping("/report")
    CompletableFuture<Reports.Report> report(@RequestHeader(TenantFilter.HEADER) String tenant)
            throws SQLException, InterruptedException {
        return reports.build(tenant);
    }
}
