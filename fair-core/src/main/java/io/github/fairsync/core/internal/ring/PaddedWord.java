package io.github.fairsync.core.internal.ring;

import io.github.fairsync.core.internal.platform.Padding;

/** A word alone on its cache line, once extended through {@link After}. */
abstract class PaddedWord extends Padding {
    volatile long word;

    /** The padding that follows the word. */
    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    abstract static class After extends PaddedWord {
        private long p1, p2, p3, p4, p5, p6, p7;
    }
}
