package io.github.fairsync.stress.process;

import java.util.Comparator;
import java.util.concurrent.locks.LockSupport;

/** The full stacks of this JVM's platform threads, with what each is parked on. */
public final class ThreadDump {
    private ThreadDump() {}

    public static String take() {
        StringBuilder dump = new StringBuilder();
        Thread.getAllStackTraces().entrySet().stream()
                .sorted(Comparator.comparing(entry -> entry.getKey().getName()))
                .forEach(entry -> append(dump, entry.getKey(), entry.getValue()));
        return dump.toString();
    }

    private static void append(StringBuilder dump, Thread thread, StackTraceElement[] stack) {
        Object blocker = LockSupport.getBlocker(thread);
        String parkedOn = blocker == null ? "" : " on " + blocker.getClass().getName();
        dump.append(String.format("\"%s\" %s%s%n", thread.getName(), thread.getState(), parkedOn));
        for (StackTraceElement frame : stack) {
            dump.append(String.format("    at %s%n", frame));
        }
    }
}
