package io.github.fairsync.stress.workloads;

import java.io.IOException;
import java.io.UncheckedIOException;

/** The body of a thread that nobody interrupts. */
interface Uninterrupted {
    void body() throws InterruptedException, IOException;

    static void run(Uninterrupted thread) {
        try {
            thread.body();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException("nobody interrupts these threads", e);
        }
    }
}
