package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** What the descriptor exports is promised for good, and what it requires every user must have. */
class ModuleDescriptorTest {
    private final ModuleDescriptor descriptor = ModuleFinder.of(Path.of("target/classes"))
            .find("io.github.fairsync.collections")
            .orElseThrow()
            .descriptor();

    @Test
    void exportsOnlyThePublicPackages() {
        assertThat(descriptor.exports())
                .map(export -> export.source() + (export.isQualified() ? " to " + export.targets() : ""))
                .containsExactlyInAnyOrder(
                        "io.github.fairsync.collections",
                        "io.github.fairsync.collections.adapters",
                        "io.github.fairsync.collections.nonblocking");
        assertThat(descriptor.isOpen()).isFalse();
        assertThat(descriptor.opens()).isEmpty();
    }

    @Test
    void needsOnlyTheCoreAtRunTime() {
        assertThat(descriptor.requires())
                .map(required -> required.name() + " " + required.modifiers())
                .containsExactlyInAnyOrder(
                        "java.base [MANDATED]",
                        "io.github.fairsync.core [TRANSITIVE]",
                        "org.agrona [STATIC]",
                        "org.jctools.core [STATIC]",
                        "org.jspecify [STATIC]");
    }
}
