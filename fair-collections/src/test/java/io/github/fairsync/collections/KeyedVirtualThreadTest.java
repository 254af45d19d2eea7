package io.github.fairsync.collections;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

@EnabledForJreRange(min = JRE.JAVA_21)
class KeyedVirtualThreadTest {
    @Test
    void virtualThreadsKeepToTheLimitAndShareNoThreadLocal() throws Exception {
        Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
        ThreadFactory factory = (ThreadFactory)
                Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
        KeyedExecutorService executor =
                FairExecutors.newKeyedThreadPerTaskExecutor(factory, 50, KeyedThreadPool.options());
        KeyedSemaphore<Integer> semaphore = new KeyedSemaphore<>(3);
        ThreadLocal<Integer> context = new ThreadLocal<>();
        AtomicInteger running = new AtomicInteger();
        AtomicInteger sound = new AtomicInteger();
        for (int task = 0; task < 5_000; task++) {
            int key = task % 7;
            var unused = executor.forKey(key).submit(() -> {
                boolean isSound = running.incrementAndGet() <= 50 && context.get() == null;
                context.set(key);
                KeyedSemaphore.Permit permit = semaphore.acquire(key);
                Thread.sleep(0);
                permit.close();
                running.decrementAndGet();
                return sound.addAndGet(isSound ? 1 : 0);
            });
        }
        ExecutorService view = executor.forKey(0);
        ((AutoCloseable) view).close();
        assertThat(executor.isShutdown()).isFalse();
        executor.shutdown();
        assertThat(executor.awaitTermination(60, SECONDS)).isTrue();
        assertThat(sound).hasValue(5_000);
    }
}
