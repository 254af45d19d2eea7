package io.github.fairsync.stress.wakeups;

import java.util.function.Consumer;

/**
 * A small program that must end under every schedule. Only one thread runs at a time, so it keeps its records in plain
 * fields and lists. Scenarios are constants of public enums, because the tests reach their rewritten copies from another
 * class loader.
 */
public interface Scenario extends Consumer<Stage> {
    String name();
}
