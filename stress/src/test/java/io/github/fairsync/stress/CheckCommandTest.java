package io.github.fairsync.stress;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class CheckCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int check(String filter) {
        return Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute("check", filter);
    }

    @Test
    void printsClaimedAndFoundBypassForTheChosenAlgorithms() {
        assertThat(check("CHEN")).isZero();
        assertThat(out.toString())
                .containsPattern("chenHuang +3 +exhaustive +[0-9,]+ +1 / 2 +1 / 2 +ok")
                .contains("2 of 2 checks passed");
    }

    @Test
    void anUnknownAlgorithmGetsOneLineAndFails() {
        assertThat(check("nothing")).isEqualTo(2);
        assertThat(err.toString()).hasLineCount(1).contains("no algorithm matches 'nothing'");
    }
}
