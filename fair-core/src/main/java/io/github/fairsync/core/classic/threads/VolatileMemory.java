package io.github.fairsync.core.classic.threads;

import io.github.fairsync.core.classic.model.Cell;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Register;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Real memory. Every access is volatile, which gives the sequential consistency that the papers assume. */
public enum VolatileMemory implements Memory {
    INSTANCE;

    @Override
    public Register register(String name, long initial) {
        return new VolatileRegister(initial);
    }

    @Override
    public <T> Cell<T> cell(String name) {
        return new VolatileCell<>();
    }

    @SuppressWarnings("serial") // extends AtomicLong only to save an indirection
    private static final class VolatileRegister extends AtomicLong implements Register {
        VolatileRegister(long initial) {
            super(initial);
        }

        @Override
        public long read() {
            return get();
        }

        @Override
        public void write(long value) {
            set(value);
        }

        @Override
        public long swap(long value) {
            return getAndSet(value);
        }

        @Override
        public long add(long amount) {
            return getAndAdd(amount);
        }
    }

    private static final class VolatileCell<T> implements Cell<T> {
        private volatile @Nullable T value;

        @Override
        public @Nullable T read() {
            return value;
        }

        @Override
        public void write(@Nullable T value) {
            this.value = value;
        }
    }
}
