package io.github.fairsync.stress.workloads;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.FairExecutors;
import io.github.fairsync.collections.FairWorkQueue;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.startup.Tomcat;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TomcatTest {
    private final Map<String, Integer> handled = new ConcurrentHashMap<>();

    static List<Named<Supplier<ThreadPoolExecutor>>> pools() {
        return List.of(
                Named.of("fixed", () -> FairExecutors.newFixedThreadPool(8)),
                Named.of("keyed", () -> FairExecutors.newKeyedThreadPool(8)),
                Named.of(
                        "by thread",
                        () -> new ThreadPoolExecutor(8, 8, 0, TimeUnit.SECONDS, FairWorkQueue.byThread())));
    }

    @ParameterizedTest
    @MethodSource("pools")
    void aConnectorOnOurPoolAnswersEachRequestOnce(Supplier<ThreadPoolExecutor> pools, @TempDir Path base)
            throws Exception {
        ThreadPoolExecutor pool = pools.get();
        Tomcat tomcat = new Tomcat();
        tomcat.setSilent(true);
        tomcat.setBaseDir(base.toString());
        Connector connector = new Connector();
        connector.setPort(0);
        connector.setProperty("address", InetAddress.getLoopbackAddress().getHostAddress());
        connector.getProtocolHandler().setExecutor(pool);
        tomcat.setConnector(connector);
        StandardContext context = (StandardContext) tomcat.addContext("", null);
        context.setClearReferencesThreadLocals(false); // these searches for leaks need JVM flags, and warn without them
        context.setClearReferencesRmiTargets(false);
        Tomcat.addServlet(context, "echo", new Echo()).addMapping("/*");
        try {
            tomcat.start();
            JettyTest.expectEachAnsweredOnce(() -> EchoServer.connect(connector.getLocalPort()), handled);
        } finally {
            tomcat.stop();
            tomcat.destroy();
            pool.shutdown();
            // Or the next Tomcat in this JVM would make the directory again.
            System.clearProperty("catalina.base");
            System.clearProperty("catalina.home");
        }
        assertThat(pool.awaitTermination(60, TimeUnit.SECONDS)).isTrue();
        assertThat(pool.getCompletedTaskCount()).isGreaterThanOrEqualTo(JettyTest.CLIENTS);
    }

    @SuppressWarnings("serial")
    private final class Echo extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            handled.merge(request.getRequestURI(), 1, Integer::sum);
            byte[] body = (request.getRequestURI() + "\n").getBytes(StandardCharsets.US_ASCII);
            response.setContentLength(body.length);
            response.getOutputStream().write(body);
        }
    }
}
