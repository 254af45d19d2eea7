package io.github.fairsync.stress.workloads;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Starts fresh platform threads, and gives them all the same windows once the last of them is ready. */
final class Starter {
    /** The time allowed for each thread to learn the windows, before the first rest starts. */
    private static final long NOTICE_NANOS = TimeUnit.MICROSECONDS.toNanos(50);

    private Starter() {}

    /** What a thread does with each window in turn. */
    interface Part {
        void play(int thread, Window window) throws InterruptedException, IOException;
    }

    /** Returns the last window, when every thread has ended. */
    static Window run(int size, List<Stint> stints, Part part) throws InterruptedException {
        List<Window> windows = new ArrayList<>();
        CountDownLatch ready = new CountDownLatch(size);
        CountDownLatch published = new CountDownLatch(1);
        List<Thread> threads = IntStream.range(0, size)
                .mapToObj(number -> new Thread(
                        () -> Uninterrupted.run(() -> {
                            ready.countDown();
                            published.await();
                            for (Window window : windows) {
                                part.play(number, window);
                            }
                        }),
                        "worker-" + number))
                .toList();
        threads.forEach(Thread::start);
        ready.await();
        // Otherwise the young collections would copy the histograms, and their pauses would be the worst calls.
        System.gc();

        long time = System.nanoTime() + size * NOTICE_NANOS;
        for (Stint stint : stints) {
            Window window = stint.after(time);
            windows.add(window);
            time = window.until();
        }
        published.countDown();
        for (Thread thread : threads) {
            thread.join();
        }
        return windows.get(windows.size() - 1);
    }
}
