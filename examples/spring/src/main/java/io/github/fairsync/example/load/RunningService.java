package io.github.fairsync.example.load;

import io.github.fairsync.example.ReportService;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.web.context.WebServerApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

/** The service, started in this JVM on a free port of the loopback interface, and a client for it. */
public final class RunningService implements AutoCloseable {
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    private final ConfigurableApplicationContext context;
    private final URI root;

    /** Starts the service, with fairsync or without. Virtual threads need JDK 21. */
    public RunningService(boolean keyed, boolean virtual) {
        // Arguments outrank the environment, whose settings may be meant for another service and its database.
        context = SpringApplication.run(
                ReportService.class,
                "--spring.profiles.active=" + (keyed ? "default" : "jdk"),
                "--spring.threads.virtual.enabled=" + virtual,
                "--server.address=127.0.0.1",
                "--server.port=0",
                "--spring.datasource.url=jdbc:h2:mem:" + UUID.randomUUID(),
                "--spring.main.banner-mode=off",
                "--logging.level.root=warn");
        int port = ((WebServerApplicationContext) context).getWebServer().getPort();
        root = URI.create("http://127.0.0.1:" + port);
    }

    /** Asks for a tenant's report. */
    public CompletableFuture<HttpResponse<String>> report(String tenant) {
        return send(request("/report").header("X-Tenant", tenant));
    }

    /** Asks for a page in nobody's name. */
    public CompletableFuture<HttpResponse<String>> get(String path) {
        return send(request(path));
    }

    /** Returns the service's bean of some type. */
    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(root.resolve(path)).timeout(Duration.ofSeconds(30));
    }

    private CompletableFuture<HttpResponse<String>> send(HttpRequest.Builder request) {
        return client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    @Override
    public void close() {
        context.close();
    }
}
