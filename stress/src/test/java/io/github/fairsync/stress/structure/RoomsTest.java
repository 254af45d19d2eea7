package io.github.fairsync.stress.structure;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each internal package is a room with one job, and imports between the rooms run one way. */
class RoomsTest {
    /** A room of the core may use only those before it. */
    private static final List<String> ORDER = Stream.of(
                    "platform", "waiting", "nesting", "roster", "sideline", "ring", "lock", "readwrite", "gate")
            .map(room -> Library.CORE.module() + ".internal." + room)
            .toList();

    private static final Pattern PERMISSION = Pattern.compile("may use (every room but )?(.*?)\\.( |$)");

    private static final JavaClasses INTERNAL = new ClassFileImporter()
            .importPackages(Stream.of(Library.values())
                    .map(library -> library.module() + ".internal")
                    .toList())
            .that(describe("shipped", RoomsTest::isShipped));

    @Test
    void theRoomsOfTheCoreKeepTheirOrder() {
        assertThat(rooms(Library.CORE)).as("rooms that need a place in ORDER").isSubsetOf(ORDER);
        for (String room : rooms(Library.CORE)) {
            forbid(room, ORDER.stream().skip(ORDER.indexOf(room) + 1L), "they come later in the order");
        }
    }

    @Test
    void noRoomsNeedEachOther() {
        slices().matching("io.github.fairsync.(**)").should().beFreeOfCycles().check(INTERNAL);
    }

    /** The comment says "may use" and names rooms of its library, or "may use every room but" and names the rest. */
    @ParameterizedTest
    @EnumSource
    void eachRoomUsesOnlyWhatItsPackageCommentAllows(Library library) throws IOException {
        assertThat(rooms(library)).isNotEmpty();
        for (String room : rooms(library)) {
            Path source = library.sources().resolve(room.replace('.', '/')).resolve("package-info.java");
            Matcher permission = PERMISSION.matcher(Files.readString(source).replaceAll("[\\s*]+", " "));
            boolean stated = permission.find();
            String named = stated ? permission.group(2) : "";
            boolean namesTheForbidden = stated && permission.group(1) != null;
            forbid(
                    room,
                    rooms(library).stream()
                            .filter(other -> !other.equals(room) && names(named, other) == namesTheForbidden),
                    "its package-info does not say that it may use them");
        }
    }

    private static boolean names(String text, String room) {
        return Pattern.compile("\\b" + room.substring(room.lastIndexOf('.') + 1) + "}")
                .matcher(text)
                .find();
    }

    private static void forbid(String room, Stream<String> others, String reason) {
        noClasses()
                .that()
                .resideInAPackage(room)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(others.toArray(String[]::new))
                .because(reason)
                .check(INTERNAL);
    }

    private static List<String> rooms(Library library) {
        return INTERNAL.stream()
                .map(JavaClass::getPackageName)
                .filter(room -> room.startsWith(library.module()))
                .distinct()
                .toList();
    }

    /** A development environment may put the libraries' own tests on the class path. */
    private static boolean isShipped(JavaClass type) {
        String file = type.getName().replaceAll("\\$.*", "").replace('.', '/') + ".java";
        return Stream.of(Library.values())
                .anyMatch(library -> Files.exists(library.sources().resolve(file)));
    }
}
