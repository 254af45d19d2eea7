package io.github.fairsync.stress.faults;

import io.github.fairsync.collections.FairExecutors;
import io.github.fairsync.collections.KeyedThreadPool;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;

/** A program that shuts down pools, prints {@link FirstCalls#MADE}, and then has each reject a task for the first time. */
final class FirstRejections {
    private FirstRejections() {}

    public static void main(String[] arguments) {
        Runnable task = () -> {};
        KeyedThreadPool keyed = FairExecutors.newKeyedThreadPool(1);
        ExecutorService bounded = FairExecutors.newBoundedThreadPool(1, 1);
        List<Executor> executors = List.of(keyed, keyed.forKey("tenant"), bounded);
        keyed.shutdown();
        bounded.shutdown();
        System.out.println(FirstCalls.MADE);
        for (Executor executor : executors) {
            try {
                executor.execute(task);
                throw new AssertionError("accepted");
            } catch (RejectedExecutionException expected) {
                // Only what it took to get here matters.
            }
        }
    }
}
