package io.github.fairsync.stress.faults;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.core.FairSemaphore;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;

/** A program that makes a {@link Subject}, prints {@link #MADE}, and then makes each of its calls for the first time. */
final class FirstCalls {
    static final String MADE = "the subject is made";

    private FirstCalls() {}

    @SuppressWarnings("unchecked")
    public static void main(String[] arguments) {
        Subject subject = Subject.valueOf(arguments[0]);
        Object instance = subject.create();
        System.out.println(MADE);
        if (instance instanceof FairSemaphore permits) {
            call(permits);
        } else {
            call((Queue<Integer>) instance, subject.removesFromTheMiddle());
        }
        if (subject == Subject.WRAPPED_QUEUE) {
            call(FairQueue.wrap(new ArrayBlockingQueue<>(8)), true);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private static void call(FairSemaphore permits) {
        CompletableFuture<Void> granted = permits.acquireAsync(2);
        permits.acquireAsync().completeAsync(() -> null, Runnable::run);
        permits.acquireAsync().cancel(false);
        permits.release();
        granted.join();
        permits.withPermit(() -> granted);
        permits.release();
    }

    private static void call(Queue<Integer> queue, boolean removesFromTheMiddle) {
        queue.offer(1);
        queue.addAll(List.of(2, 3, 4));
        queue.peek();
        queue.poll();
        queue.remove(5);
        queue.removeAll(List.of(5));
        queue.retainAll(List.of(1, 2, 3, 4));
        if (removesFromTheMiddle) {
            var unused = queue.toArray();
            queue.remove(2);
            Iterator<Integer> iterator = queue.iterator();
            iterator.next();
            iterator.remove();
        }
        queue.clear();
    }
}
