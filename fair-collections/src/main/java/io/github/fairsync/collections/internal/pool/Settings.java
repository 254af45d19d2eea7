package io.github.fairsync.collections.internal.pool;

import io.github.fairsync.collections.KeyedListener;
import io.github.fairsync.collections.KeyedRejectionException;
import io.github.fairsync.collections.internal.lanes.Rules;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What an executor is made with. One thread fills it in, and the executor copies what it needs. */
public final class Settings {
    public final Rules rules = new Rules();
    public final List<KeyedListener> listeners = new ArrayList<>();
    public boolean waitsWhenFull;

    /** Whether tasks are to start in the order of their submission, whoever waits for them. */
    public boolean firstInFirstOut;

    public @Nullable Supplier<?> keyFrom;
    public @Nullable UnaryOperator<Runnable> decorator;
    public @Nullable BiConsumer<Runnable, KeyedRejectionException> onRejection;

    /** Makes the settings of an executor that has no limit. */
    public Settings() {}
}
