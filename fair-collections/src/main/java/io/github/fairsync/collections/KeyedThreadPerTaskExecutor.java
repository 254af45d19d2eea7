package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.pool.Dispatcher;
import io.github.fairsync.collections.internal.pool.KeyView;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/** The view of all of a dispatcher's tasks, with its keys and its statistics. Any thread may call any method. */
final class KeyedThreadPerTaskExecutor extends KeyView implements KeyedExecutorService {
    private final Dispatcher dispatcher;

    KeyedThreadPerTaskExecutor(Dispatcher dispatcher) {
        super(dispatcher);
        this.dispatcher = dispatcher;
    }

    @Override
    public ExecutorService forKey(Object key) {
        return dispatcher.forKey(key);
    }

    @Override
    public Map<@Nullable Object, List<Runnable>> shutdownNowByKey() {
        return dispatcher.stopByKey();
    }

    @Override
    public KeyedStats stats() {
        return dispatcher.observable().stats();
    }

    @Override
    public void addListener(KeyedListener listener) {
        dispatcher.observable().addListener(listener);
    }

    @Override
    public void removeListener(KeyedListener listener) {
        dispatcher.observable().removeListener(listener);
    }
}
