package io.github.fairsync.core.internal.waiting;

import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Threshold;
import org.jspecify.annotations.Nullable;

/**
 * Reports long waits to Flight Recorder. Only a thread about to park comes here, and until a recording has been started
 * it loads no event class and allocates nothing. Without the {@code jdk.jfr} module it does nothing at all. Any
 * thread may call either method, and neither throws.
 */
public final class WaitRecorder {
    private static final boolean AVAILABLE = isAvailable();

    private WaitRecorder() {}

    /** Starts to time a wait, and returns what {@link #end} needs. */
    public static @Nullable Object begin() {
        try {
            return AVAILABLE && FlightRecorder.isInitialized() ? WaitEvent.start() : null;
        } catch (VirtualMachineError | LinkageError e) {
            return null; // a lost event is better than a broken wait
        }
    }

    /** Ends a wait that the current thread began to time, on {@code blocker}. */
    public static void end(@Nullable Object recording, Object blocker) {
        if (recording != null) {
            try {
                WaitEvent.stop(recording, blocker);
            } catch (VirtualMachineError | LinkageError e) {
                // The operation has taken effect, so it must not fail now.
            }
        }
    }

    private static boolean isAvailable() {
        try {
            FlightRecorder.isInitialized();
            return true;
        } catch (LinkageError e) {
            return false;
        }
    }

    @Name("io.github.fairsync.Wait")
    @Label("Fair Wait")
    @Description("A thread parked for its turn, or stepped aside to let a convoy drain")
    @Category("fairsync")
    @Threshold("20 ms")
    static final class WaitEvent extends Event {
        @Label("Waited On")
        @Nullable
        Class<?> blockerClass;

        @Label("Identity Hash")
        @Description("Tells apart two objects of the same class")
        int blockerId;

        static @Nullable Object start() {
            WaitEvent event = new WaitEvent();
            if (!event.isEnabled()) {
                return null;
            }
            event.begin();
            return event;
        }

        static void stop(Object recording, Object blocker) {
            WaitEvent event = (WaitEvent) recording;
            event.end();
            if (event.shouldCommit()) {
                event.blockerClass = blocker.getClass();
                event.blockerId = System.identityHashCode(blocker);
                event.commit();
            }
        }
    }
}
