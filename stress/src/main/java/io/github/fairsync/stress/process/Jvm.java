package io.github.fairsync.stress.process;

import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A JVM that can be forked with this one's class path.
 *
 * @param java its launcher
 * @param version its feature release, such as 17
 */
public record Jvm(Path java, int version) {
    public static final String OPENS_FOR_AGRONA = "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED";

    private static final Pattern VERSION = Pattern.compile("version \"(\\d+)");

    public static Jvm current() {
        return new Jvm(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                Runtime.version().feature());
    }

    /** Returns the JVM of a JDK's home directory, or of a launcher. */
    public static Jvm at(Path path) throws InterruptedException {
        Path java = Files.isDirectory(path) ? path.resolve("bin").resolve("java") : path;
        Matcher version;
        try {
            Process process = new ProcessBuilder(java.toString(), "-version")
                    .redirectErrorStream(true)
                    .start();
            process.getOutputStream().close();
            version = VERSION.matcher(new String(process.getInputStream().readAllBytes(), Charset.defaultCharset()));
            process.waitFor();
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot run " + java, e);
        }
        int feature = version.find() ? Integer.parseInt(version.group(1)) : 0;
        if (feature < 17) {
            throw new IllegalArgumentException(java + " is not Java 17 or later");
        }
        return new Jvm(java, feature);
    }

    /** Returns the command that runs a main class. */
    public List<String> command(List<String> options, Class<?> main, List<String> arguments) {
        List<String> command = new ArrayList<>();
        command.add(java.toString());
        command.addAll(options);
        command.addAll(List.of("-cp", absoluteClassPath(), main.getName()));
        command.addAll(arguments);
        return command;
    }

    private static String absoluteClassPath() {
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getProperty("java.class.path"))
                .map(entry -> new File(entry).getAbsolutePath())
                .collect(Collectors.joining(File.pathSeparator));
    }
}
