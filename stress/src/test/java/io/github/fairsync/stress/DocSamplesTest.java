package io.github.fairsync.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compiles and runs each Java block of the README and the manual, with assertions on. A block is a list of statements.
 * It opens with all of its imports, so that it can be pasted as it is. Line numbers in errors are those of the page.
 */
class DocSamplesTest {
    private static final Path ROOT = Path.of("..");

    @TempDir
    Path directory;

    /** A block whose opening fence is on {@code line} of {@code page}. */
    record Sample(String page, int line, List<String> lines) {
        String source() {
            int imports = (int) lines.stream()
                    .takeWhile(text -> text.isBlank() || text.strip().startsWith("import "))
                    .count();
            return "\n".repeat(line)
                    + join(lines.subList(0, imports))
                    + "public class Sample { public static void run() throws Exception { "
                    + join(lines.subList(imports, lines.size()))
                    + "}}";
        }

        private static String join(List<String> lines) {
            return lines.stream().map(text -> text + "\n").collect(Collectors.joining());
        }

        @Override
        public String toString() {
            return page + ":" + line;
        }
    }

    static List<Sample> samples() throws IOException {
        List<Sample> samples = new ArrayList<>();
        try (Stream<Path> top = Files.list(ROOT);
                Stream<Path> docs = Files.walk(ROOT.resolve("docs"))) {
            Stream<Path> files = Stream.concat(top, docs);
            for (Path page : files.filter(file -> file.toString().endsWith(".md"))
                    .filter(file -> !file.endsWith("docs/spring.md")) // the example's GuideTest checks that page
                    .sorted()
                    .toList()) {
                samples.addAll(parse(ROOT.relativize(page).toString(), Files.readAllLines(page)));
            }
        }
        return samples;
    }

    private static List<Sample> parse(String page, List<String> lines) {
        List<Sample> samples = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i).strip().matches("```\\s*java(\\s.*)?")) {
                List<String> block = lines.stream()
                        .skip(i + 1L)
                        .takeWhile(text -> !text.strip().equals("```"))
                        .toList();
                samples.add(new Sample(page, i + 1, block));
            }
        }
        return samples;
    }

    @ParameterizedTest
    @MethodSource("samples")
    void compilesAndRuns(Sample sample) throws Exception {
        compile(sample);
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {directory.toUri().toURL()}, DocSamplesTest.class.getClassLoader())) {
            loader.setDefaultAssertionStatus(true);
            loader.loadClass("Sample").getMethod("run").invoke(null);
        } catch (InvocationTargetException e) {
            throw new AssertionError(sample + " threw", e.getCause());
        }
    }

    private void compile(Sample sample) throws IOException {
        Path source = Files.writeString(directory.resolve("Sample.java"), sample.source());
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        StringWriter errors = new StringWriter();
        List<String> options = List.of("-proc:none", "-encoding", "UTF-8", "-d", directory.toString());
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, null)) {
            boolean compiled = compiler.getTask(errors, files, null, options, null, files.getJavaFileObjects(source))
                    .call();
            assertThat(compiled)
                    .withFailMessage("%s does not compile:%n%s", sample, errors)
                    .isTrue();
        }
    }

    @Test
    void aBlockThatDoesNotCompileIsReportedWithItsLine() {
        List<String> page = List.of("Text", "```java", "import java.time.Duration;", "", "Duration.gone();", "```");
        assertThatThrownBy(() -> compilesAndRuns(parse("page.md", page).get(0)))
                .hasMessageContainingAll("page.md:2", "Sample.java:5");
    }

    @Test
    void aBlockWhoseAssertionFailsIsReported() {
        List<String> page = List.of("  ```java", "  assert \"a\".isEmpty();", "  ```");
        assertThatThrownBy(() -> compilesAndRuns(parse("page.md", page).get(0)))
                .hasMessage("page.md:1 threw")
                .hasCauseInstanceOf(AssertionError.class);
    }
}
