package io.github.fairsync.core.internal.platform;

/**
 * Keeps a subclass's hot field off the cache line of the object before it. Without it, the words of an enqueue ring and
 * a dequeue ring would share a line, and producers would slow consumers. HotSpot lays out a superclass's fields first,
 * but fills any gap among them, hence the {@code int}.
 */
@SuppressWarnings({"unused", "MultiVariableDeclaration"})
public abstract class Padding {
    private int gap;
    private long p1, p2, p3, p4, p5, p6;

    /** For subclasses. */
    protected Padding() {}
}
