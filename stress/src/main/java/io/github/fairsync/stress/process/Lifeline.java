package io.github.fairsync.stress.process;

/** Ends a forked JVM soon after its parent ends, however that happens. */
public final class Lifeline {
    private static final long CHECK_MILLIS = 1_000;

    private Lifeline() {}

    public static void hold() {
        ProcessHandle.current().parent().ifPresent(parent -> {
            Thread watcher = new Thread(() -> haltAfter(parent), "lifeline");
            watcher.setDaemon(true);
            watcher.start();
        });
    }

    /** This polls, because a thread blocked in reading a pipe delays the JVM's exit by a third of a second. */
    private static void haltAfter(ProcessHandle parent) {
        try {
            while (ProcessHandle.current().parent().filter(parent::equals).isPresent()) {
                Thread.sleep(CHECK_MILLIS);
            }
            Runtime.getRuntime().halt(1);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
