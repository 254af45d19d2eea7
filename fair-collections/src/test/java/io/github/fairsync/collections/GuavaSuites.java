package io.github.fairsync.collections;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import junit.framework.Test;
import junit.framework.TestCase;
import junit.framework.TestSuite;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;

/** Runs guava-testlib's JUnit 3 suites. */
final class GuavaSuites {
    private GuavaSuites() {}

    /** Makes one test, with a time limit, of each tester's cases. Reporting a case would take longer than running it. */
    static DynamicNode dynamic(TestSuite suite) {
        List<Test> parts = Collections.list(suite.tests());
        if (parts.stream().allMatch(TestCase.class::isInstance)) {
            return DynamicTest.dynamicTest(
                    suite.getName(), () -> assertTimeoutPreemptively(Duration.ofMinutes(1), () -> runAll(parts)));
        }
        return DynamicContainer.dynamicContainer(
                suite.getName(), parts.stream().map(part -> dynamic((TestSuite) part)));
    }

    private static void runAll(List<Test> cases) {
        assertAll(cases.stream()
                .map(TestCase.class::cast)
                .map(each -> () -> assertDoesNotThrow(each::runBare, each::getName)));
    }
}
