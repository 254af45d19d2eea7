package io.github.fairsync.stress.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleDescriptor.Exports;
import java.lang.module.ModuleFinder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What a descriptor exports is promised for good, and what it requires every user must have. */
@ParameterizedClass(name = "{0}")
@MethodSource("promises")
class ModuleDescriptorTest {
    private final ModuleDescriptor descriptor;
    private final List<String> exported;
    private final List<String> required;

    ModuleDescriptorTest(Library library, List<String> subpackages, List<String> required) {
        this.descriptor = ModuleFinder.of(library.location())
                .find(library.module())
                .orElseThrow()
                .descriptor();
        this.exported = subpackages.stream().map(library.module()::concat).toList();
        this.required = required;
    }

    static List<Arguments> promises() {
        return List.of(
                arguments(
                        Library.CORE,
                        List.of("", ".classic"),
                        List.of("java.base [MANDATED]", "jdk.jfr [STATIC]", "org.jspecify [STATIC]")),
                arguments(
                        Library.COLLECTIONS,
                        List.of("", ".adapters", ".nonblocking"),
                        List.of(
                                "java.base [MANDATED]",
                                "io.github.fairsync.core [TRANSITIVE]",
                                "org.agrona [STATIC]",
                                "org.jctools.core [STATIC]",
                                "org.jspecify [STATIC]")));
    }

    @Test
    void usersSeeOnlyThePublicPackages() {
        assertThat(descriptor.exports())
                .filteredOn(export -> !export.isQualified())
                .map(Exports::source)
                .containsExactlyInAnyOrderElementsOf(exported);
        assertThat(descriptor.isOpen()).isFalse();
        assertThat(descriptor.opens()).isEmpty();
    }

    @Test
    void onlyTheCollectionsSeeInternalsAndOnlyThoseOfTheCore() {
        assertThat(descriptor.exports()).filteredOn(Exports::isQualified).allSatisfy(export -> {
            assertThat(export.source()).startsWith(Library.CORE.module() + ".internal.");
            assertThat(export.targets()).containsExactly(Library.COLLECTIONS.module());
        });
    }

    @Test
    void nothingElseIsNeededAtRunTime() {
        assertThat(descriptor.requires())
                .map(module -> module.name() + " " + module.modifiers())
                .containsExactlyInAnyOrderElementsOf(required);
    }
}
