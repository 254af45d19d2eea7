package io.github.fairsync.stress;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int check(String... arguments) {
        return Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(Stream.concat(Stream.of("check"), Stream.of(arguments)).toArray(String[]::new));
    }

    @Test
    void printsClaimedAndFoundBypassForTheChosenAlgorithms() {
        assertThat(check("CHEN")).isZero();
        assertThat(out.toString())
                .containsPattern("chenHuang +3 +exhaustive +[0-9,]+ +1 / 2 +1 / 2 +ok")
                .contains("2 of 2 checks passed");
    }

    @Test
    void takesAThreadCountAndANameThatIsNoRegularExpressionForItself() {
        assertThat(check("exclusion(n,", "2)", "--threads", "4")).isZero();
        assertThat(out.toString())
                .containsPattern("exclusion\\(n, 2\\) +4 +exhaustive")
                .contains("1 of 1 checks passed");
    }

    @Test
    void printsTheShortestScheduleThatRefutesAClaim() {
        assertThat(check("LockOne")).isOne();
        assertThat(out.toString()).containsIgnoringWhitespaces("""
                The shortest schedule that refutes the claim:
                1  thread 0  writes flag[0] = 1  is past its doorway
                2  thread 1  writes flag[1] = 1  is past its doorway
                These steps then repeat for ever:
                3  thread 0  reads flag[1] = 1
                4  thread 1  reads flag[0] = 1
                0 of 1 checks passed.
                """);
    }

    @Test
    void listsTheNames() {
        assertThat(check("--list")).isZero();
        assertThat(out.toString().lines()).contains("anderson", "Renaming, k = 1", "LockOne");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            nothing       | no algorithm matches 'nothing'
            anderson (    | '(' is neither a name nor a regular expression
            -t 1          | --threads must be from 2 to 8, but is 1
            peterson -t 3 | 'peterson' can be checked only with --threads 2
            """)
    void aBadCommandLineGetsOneLineAndFails(String arguments, String message) {
        assertThat(check(arguments.split(" "))).isEqualTo(2);
        assertThat(err.toString()).hasLineCount(1).contains(message);
    }
}
