package io.github.fairsync.stress.structure;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.core.Fairness;
import java.net.URISyntaxException;
import java.nio.file.Path;

/** A published module. */
enum Library {
    CORE("fair-core", Fairness.class),
    COLLECTIONS("fair-collections", FairQueue.class);

    private final String directory;
    private final Class<?> member;

    Library(String directory, Class<?> member) {
        this.directory = directory;
        this.member = member;
    }

    /** The name of the module, and of its topmost package. */
    String module() {
        return member.getPackageName();
    }

    Path sources() {
        return Path.of("..", directory, "src", "main", "java");
    }

    /** Its jar, or its directory of classes. */
    Path location() {
        try {
            return Path.of(
                    member.getProtectionDomain().getCodeSource().getLocation().toURI());
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }
}
