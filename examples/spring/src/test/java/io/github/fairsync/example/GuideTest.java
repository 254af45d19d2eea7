package io.github.fairsync.example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each Java block of the guide is a source file of this service, without its package line. */
class GuideTest {
    private static final Path GUIDE = Path.of("../../docs/spring.md");
    private static final Path SOURCES = Path.of("src/main/java/io/github/fairsync/example");

    static List<String> samples() throws IOException {
        return Pattern.compile("(?s)```\\s*java[^\n]*\n(.*?)```")
                .matcher(read(GUIDE))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    @ParameterizedTest(name = "sample {index}")
    @MethodSource("samples")
    void aSampleIsIdenticalToItsSource(String sample) throws IOException {
        Matcher name = Pattern.compile("(?m)^class (\\w+)").matcher(sample);
        assertThat(name.find()).as("declares a class:%n%s", sample).isTrue();

        assertThat("package io.github.fairsync.example;\n\n" + sample)
                .isEqualTo(read(SOURCES.resolve(name.group(1) + ".java")));
    }

    private static String read(Path file) throws IOException {
        return Files.readString(file).replace("\r\n", "\n");
    }
}
