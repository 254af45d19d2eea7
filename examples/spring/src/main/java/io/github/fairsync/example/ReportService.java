package io.github.fairsync.example;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.scheduling.annotation.EnableAsync;

/** Serves {@code /report} to the tenant that the header {@code X-Tenant} names, and {@code /actuator/prometheus}. */
@SpringBootApplication
@EnableAsync
public class ReportService {
    public static void main(String[] args) {
        SpringApplication.run(ReportService.class, args);
    }
}
