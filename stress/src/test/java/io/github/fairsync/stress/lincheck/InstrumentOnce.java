package io.github.fairsync.stress.lincheck;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.jetbrains.lincheck.jvm.agent.InstrumentationMode;
import org.jetbrains.lincheck.jvm.agent.LincheckInstrumentation;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Keeps Lincheck's instrumentation in place from one check of this package to the next, and takes it away for all other
 * tests. Left to itself, Lincheck rewrites and restores the classes for each check, and the JVM compiles them again each
 * time. JUnit finds this extension as a service.
 */
public final class InstrumentOnce implements BeforeAllCallback {
    /**
     * Lincheck runs on these itself, several times slower once they are instrumented. The code under test shares none
     * between threads except under a lock, so they are marked as done, and each of their calls is one step.
     */
    private static final List<String> LEFT_ALONE = Stream.of(
                    "ArrayList",
                    "ArrayList$Itr",
                    "ArrayDeque",
                    "HashMap",
                    "HashMap$Node",
                    "HashSet",
                    "LinkedHashMap",
                    "LinkedHashSet")
            .map(name -> "java.util." + name)
            .toList();

    /** Static, because a forked JVM gets a new instance of this for each class. */
    private static final AtomicBoolean INSTALLED = new AtomicBoolean();

    @Override
    public void beforeAll(ExtensionContext context) {
        boolean wanted = context.getRequiredTestClass().getPackage().equals(InstrumentOnce.class.getPackage());
        boolean installed = INSTALLED.getAndSet(wanted);
        if (wanted && !installed) {
            install();
        } else if (installed && !wanted) {
            LincheckInstrumentation.INSTANCE.uninstall();
        }
    }

    private static void install() {
        LincheckInstrumentation lincheck = LincheckInstrumentation.INSTANCE;
        if (!lincheck.isInitialized()) {
            lincheck.attachJavaAgentStatically(ByteBuddyAgent.install()); // so that it leaves the installing to us
        }
        lincheck.install(InstrumentationMode.MODEL_CHECKING);
        lincheck.getInstrumentedClasses().addAll(LEFT_ALONE);
    }
}
