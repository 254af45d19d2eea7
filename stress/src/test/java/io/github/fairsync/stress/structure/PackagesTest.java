package io.github.fairsync.stress.structure;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Files;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PackagesTest {
    @Test
    void noInternalPackagesNeedEachOther() {
        JavaClasses internal = new ClassFileImporter()
                .importPackages(Stream.of(Library.values())
                        .map(library -> library.module() + ".internal")
                        .toList())
                .that(describe("shipped", PackagesTest::isShipped));

        slices().matching("io.github.fairsync.(**)").should().beFreeOfCycles().check(internal);
    }

    /** A development environment may put the libraries' own tests on the class path. */
    private static boolean isShipped(JavaClass type) {
        String file = type.getName().replaceAll("\\$.*", "").replace('.', '/') + ".java";
        return Stream.of(Library.values())
                .anyMatch(library -> Files.exists(library.sources().resolve(file)));
    }
}
