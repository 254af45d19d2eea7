package io.github.fairsync.stress.workloads;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** Embedded Jetty on a free loopback port. It answers each request with the request's path. */
final class EchoServer implements Closeable {
    private static final int POOL_THREADS = 16;
    private static final String TENANT = "X-Tenant";
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final Server server;
    private final ServerConnector connector;

    /** Starts a server whose pool takes its jobs from {@code jobs}, and tells {@code observer} each path. */
    EchoServer(BlockingQueue<Runnable> jobs, Consumer<String> observer) throws IOException {
        this(jobs, tenant -> Runnable::run, observer);
    }

    /** Starts a server that answers each request on the executor of the tenant that a header names. */
    EchoServer(BlockingQueue<Runnable> jobs, Function<String, Executor> tenants, Consumer<String> observer)
            throws IOException {
        server = new Server(new QueuedThreadPool(POOL_THREADS, POOL_THREADS, 60_000, jobs));
        connector = new ServerConnector(server, 1, 1);
        connector.setHost(LOOPBACK.getHostAddress());
        connector.setAcceptQueueSize(1_024);
        server.addConnector(connector);
        // The handler does not declare itself non-blocking, so Jetty runs it in the pool.
        server.setHandler(new Handler.Abstract() {
            @Override
            public boolean handle(Request request, Response response, Callback callback) {
                String path = request.getHttpURI().getPath();
                try {
                    tenants.apply(request.getHeaders().get(TENANT)).execute(() -> {
                        observer.accept(path);
                        Content.Sink.write(response, true, path + "\n", callback);
                    });
                } catch (RejectedExecutionException e) {
                    Response.writeError(request, response, callback, HttpStatus.TOO_MANY_REQUESTS_429);
                }
                return true;
            }
        });
        try {
            server.start();
        } catch (Exception e) {
            throw new IOException("Jetty did not start", e);
        }
    }

    Client connect() throws IOException {
        return connect(connector.getLocalPort());
    }

    /** Connects to a server that this process has started on a loopback port. */
    static Client connect(int port) throws IOException {
        return new Client(new Socket(LOOPBACK, port));
    }

    @Override
    public void close() throws IOException {
        try {
            server.stop();
        } catch (Exception e) {
            throw new IOException("Jetty did not stop", e);
        }
    }

    /** One kept-alive connection. A general HTTP client would cost more than the server that it measures. */
    static final class Client implements Closeable {
        private final Socket socket;
        private final BufferedReader input;

        private Client(Socket socket) throws IOException {
            this.socket = socket;
            socket.setTcpNoDelay(true);
            input = new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.US_ASCII));
        }

        /** Returns the body of the answer. */
        String get(String path) throws IOException {
            write(path, "");
            return receive();
        }

        /** Sends a tenant's request, and does not wait for the answer. */
        void send(String path, String tenant) throws IOException {
            write(path, TENANT + ": " + tenant + "\r\n");
        }

        private void write(String path, String headers) throws IOException {
            String request = "GET " + path + " HTTP/1.1\r\nHost: localhost\r\n" + headers + "\r\n";
            socket.getOutputStream().write(request.getBytes(StandardCharsets.US_ASCII));
        }

        /** Returns the body of the next answer. */
        String receive() throws IOException {
            String status = readLine();
            if (!status.startsWith("HTTP/1.1 200")) {
                throw new IOException("the server answered " + status);
            }
            while (!readLine().isEmpty()) {
                // The headers say nothing that matters here.
            }
            return readLine();
        }

        private String readLine() throws IOException {
            String line = input.readLine();
            if (line == null) {
                throw new EOFException("the server closed the connection");
            }
            return line;
        }

        @Override
        public void close() throws IOException {
            socket.close();
        }
    }
}
