package io.github.fairsync.collections;

import static io.github.fairsync.collections.KeyedThreadPool.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import org.junit.jupiter.api.Test;

class ThreadPerTaskExecutorTest extends KeyedExecutorContract {
    private volatile ThreadFactory factory = Thread::new;

    @Override
    KeyedExecutorService create(int threads, KeyedThreadPool.Options options) {
        return FairExecutors.newKeyedThreadPerTaskExecutor(task -> factory.newThread(task), threads, options);
    }

    @Test
    void aThreadInheritsOnlyFromItsOwnSubmitter() throws Exception {
        InheritableThreadLocal<String> context = new InheritableThreadLocal<>();
        context.set("the first's");
        startWithItsOnlyThreadBusy(options());
        context.set("the second's");
        Future<String> seen = executor.submit(context::get);
        context.remove();
        runTheRest();
        assertThat(seen.get()).isEqualTo("the second's");
    }

    @Test
    void aThreadThatCannotBeMadeOrStartedRejectsItsTaskAndKeepsNoSlot() throws Exception {
        startWithItsOnlyThreadBusy(options());
        factory = task -> null;
        assertThatThrownBy(() -> execute("a1")).isInstanceOf(RejectedExecutionException.class);
        Thread used = Thread.currentThread();
        factory = task -> used;
        Future<?> unstartable = executor.submit(() -> ran.add("a2"));
        factory = Thread::new;
        execute("a3");
        assertThat(runTheRest()).isEqualTo("a3");
        assertThatThrownBy(unstartable::get).hasRootCauseInstanceOf(IllegalThreadStateException.class);
    }
}
