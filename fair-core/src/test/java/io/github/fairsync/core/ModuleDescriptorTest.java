package io.github.fairsync.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** What the descriptor exports is promised for good, and what it requires every user must have. */
class ModuleDescriptorTest {
    private final ModuleDescriptor descriptor = ModuleFinder.of(Path.of("target/classes"))
            .find("io.github.fairsync.core")
            .orElseThrow()
            .descriptor();

    @Test
    void exportsOnlyThePublicPackages() {
        assertThat(descriptor.exports())
                .map(export -> export.source() + (export.isQualified() ? " to " + export.targets() : ""))
                .containsExactlyInAnyOrder(
                        "io.github.fairsync.core",
                        "io.github.fairsync.core.classic",
                        "io.github.fairsync.core.internal.gate to [io.github.fairsync.collections]",
                        "io.github.fairsync.core.internal.lock to [io.github.fairsync.collections]",
                        "io.github.fairsync.core.internal.nesting to [io.github.fairsync.collections]",
                        "io.github.fairsync.core.internal.platform to [io.github.fairsync.collections]",
                        "io.github.fairsync.core.internal.ring to [io.github.fairsync.collections]",
                        "io.github.fairsync.core.internal.sideline to [io.github.fairsync.collections]",
                        "io.github.fairsync.core.internal.waiting to [io.github.fairsync.collections]");
        assertThat(descriptor.isOpen()).isFalse();
        assertThat(descriptor.opens()).isEmpty();
    }

    @Test
    void needsOnlyJavaBaseAtRunTime() {
        assertThat(descriptor.requires())
                .map(required -> required.name() + " " + required.modifiers())
                .containsExactlyInAnyOrder("java.base [MANDATED]", "jdk.jfr [STATIC]", "org.jspecify [STATIC]");
    }
}
