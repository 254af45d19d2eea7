package io.github.fairsync.stress.compare;

import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.workloads.Trial;
import io.github.fairsync.stress.workloads.TrialMain;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A JVM that runs one subject's trials, one at a time, and is idle between them. */
final class Fork implements AutoCloseable {
    private final Process process;
    private final PrintWriter requests;
    private final BufferedReader output;
    private final Consumer<String> log;

    /** Starts the JVM. Whatever it prints besides figures goes to {@code log}. */
    Fork(List<String> command, Consumer<String> log) throws IOException {
        this.process = new ProcessBuilder(command).redirectErrorStream(true).start();
        // A PrintWriter ignores a JVM that has died. Reading finds that out, and the reason too.
        this.requests = new PrintWriter(process.outputWriter(Charset.defaultCharset()), true);
        this.output = process.inputReader(Charset.defaultCharset());
        this.log = log;
    }

    /** Returns no figures if the trial fails. */
    Map<Metric, Double> run(Trial trial) throws IOException {
        requests.println(TrialMain.request(trial));
        return TrialMain.figures(output, log);
    }

    /** Lets the JVM exit by itself, so that a profiler can write its file. Returns whether it did so cleanly. */
    boolean finish() throws InterruptedException {
        requests.close();
        output.lines().forEach(log);
        return process.waitFor() == 0;
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }
}
