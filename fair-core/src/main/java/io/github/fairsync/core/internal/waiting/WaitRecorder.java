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
 * Reports long waits to Flight Recorder. Until a recording has been started it loads no event class and allocates
 * nothing. Without the {@code jdk.jfr} module it does nothing at all. Any thread may call any method, and none throws.
 * The wait of a future or of a queued task may begin on one thread and end on another, which the event then names.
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

    /** Ends a wait on {@code blocker}. */
    public static void end(@Nullable Object recording, Object blocker) {
        end(recording, blocker, null);
    }

    /** Ends a wait for the sake of a key. It may run the key's {@code toString}, so the caller must hold up nobody. */
    public static void end(@Nullable Object recording, Object blocker, @Nullable Object key) {
        if (recording != null) {
            try {
                WaitEvent.stop(recording, blocker, key);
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
    @Description("A thread, a future or a queued task waited for its turn, or a thread paused")
    @Category("fairsync")
    @Threshold("20 ms")
    static final class WaitEvent extends Event {
        @Label("Waited On")
        @Nullable
        Class<?> blockerClass;

        @Label("Identity Hash")
        @Description("Tells apart two objects of the same class")
        int blockerId;

        @Label("Key")
        @Description("The key for which it waited, if there is one")
        @Nullable
        String key;

        static @Nullable Object start() {
            WaitEvent event = new WaitEvent();
            if (!event.isEnabled()) {
                return null;
            }
            event.begin();
            return event;
        }

        static void stop(Object recording, Object blocker, @Nullable Object key) {
            WaitEvent event = (WaitEvent) recording;
            event.end();
            if (event.shouldCommit()) {
                event.blockerClass = blocker.getClass();
                event.blockerId = System.identityHashCode(blocker);
                event.key = key == null ? null : textOf(key);
                event.commit();
            }
        }

        private static String textOf(Object key) {
            try {
                return key.toString();
            } catch (Throwable e) {
                return key.getClass().getName(); // the wait has ended well, whatever is wrong with the key
            }
        }
    }
}
