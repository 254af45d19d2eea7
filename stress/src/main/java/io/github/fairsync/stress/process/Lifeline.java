package io.github.fairsync.stress.process;

import java.io.IOException;
import java.io.OutputStream;

/** Ends a forked JVM when its parent ends, however that happens: the parent holds the fork's standard input open. */
public final class Lifeline {
    private Lifeline() {}

    public static void hold() {
        Thread watcher = new Thread(Lifeline::haltAtEndOfInput, "lifeline");
        watcher.setDaemon(true);
        watcher.start();
    }

    private static void haltAtEndOfInput() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            System.err.println("lost the parent process: " + e);
        }
        Runtime.getRuntime().halt(1);
    }
}
