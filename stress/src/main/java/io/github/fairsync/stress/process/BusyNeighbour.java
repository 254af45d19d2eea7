package io.github.fairsync.stress.process;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.List;

/** A process that keeps every core busy until it is closed, its parent ends, or its time is up. */
public final class BusyNeighbour implements AutoCloseable {
    private final Process process;

    private BusyNeighbour(Process process) {
        this.process = process;
    }

    /** Returns once the process is spinning. */
    public static BusyNeighbour start(Duration limit) throws IOException {
        List<String> command = Jvm.current()
                .command(List.of("-Xmx16m"), BusyNeighbour.class, List.of(Long.toString(limit.toMillis())));
        Process process =
                new ProcessBuilder(command).redirectError(Redirect.INHERIT).start();
        if (process.getInputStream().read() < 0) {
            throw new IOException("the busy process did not start");
        }
        return new BusyNeighbour(process);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    public static void main(String[] args) throws InterruptedException {
        Lifeline.hold();
        for (int core = 0; core < Runtime.getRuntime().availableProcessors(); core++) {
            Thread spinner = new Thread(BusyNeighbour::spin);
            spinner.setDaemon(true);
            spinner.start();
        }
        System.out.println("spinning");
        Thread.sleep(Long.parseLong(args[0]));
    }

    private static void spin() {
        while (!Thread.currentThread().isInterrupted()) {
            // No spin-wait hint: a hypervisor may take that as leave to deschedule the core.
        }
    }
}
