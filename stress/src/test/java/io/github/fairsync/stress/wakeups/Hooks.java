package io.github.fairsync.stress.wakeups;

/**
 * What rewritten code calls in place of the JDK. It is public because that code has another class loader. On a thread
 * that is no {@link Player}, which sets a scene up or checks it afterwards, nothing is scheduled and nothing may wait.
 */
public final class Hooks {
    private Hooks() {}

    /** Comes before each volatile or atomic access. */
    public static void step(String site) {
        if (Thread.currentThread() instanceof Player player && player.initializers == 0) {
            player.stage.step(player, site);
        }
    }

    /** Comes after an atomic add or swap. The first of those in a call is the end of its doorway. */
    public static void arrived() {
        if (Thread.currentThread() instanceof Player player && player.initializers == 0) {
            player.stage.arrived(player);
        }
    }

    /** Comes after an atomic add to a word. An add to one that a ring's state has left does not end a doorway. */
    public static long added(long before) {
        long moved = 0xFF_FFFFL << 24;
        if ((before & moved) != moved) {
            arrived();
        }
        return before;
    }

    /** A class is initialized in one schedule only, so its steps must not count. */
    public static void beginInitializer() {
        if (Thread.currentThread() instanceof Player player) {
            player.initializers++;
        }
    }

    public static void endInitializer() {
        if (Thread.currentThread() instanceof Player player) {
            player.initializers--;
        }
    }

    /** Comes before a weak reference is made. A collection must not make a schedule differ from its replay. */
    public static void keep(Object referent) {
        if (Thread.currentThread() instanceof Player player) {
            player.stage.kept.add(referent);
        }
    }

    /** A player outlives a schedule, but must begin each as a new thread would. */
    public static Object get(ThreadLocal<?> local) {
        if (Thread.currentThread() instanceof Player player && player.locals.add(local)) {
            local.remove();
        }
        return local.get();
    }

    public static void park(Object blocker) {
        parkNanos(blocker, Long.MAX_VALUE);
    }

    public static void parkNanos(long nanos) {
        parkNanos(null, nanos);
    }

    public static void parkNanos(Object blocker, long nanos) {
        if (nanos <= 0) {
            return;
        }
        if (!(Thread.currentThread() instanceof Player player)) {
            throw new AssertionError("a call had to wait although every thread has ended");
        }
        player.stage.park(player, blocker, nanos);
    }

    public static void parkUntil(Object blocker, long wallClock) {
        Player player = (Player) Thread.currentThread();
        if (currentTimeMillis() < wallClock) {
            player.alarm = wallClock;
            park(blocker);
            player.alarm = Long.MAX_VALUE;
        }
    }

    public static void unpark(Thread thread) {
        if (thread instanceof Player player) {
            player.permit = true;
        }
    }

    /** The library calls this only to initialize the class that it stands in for. */
    public static Object getBlocker(Thread thread) {
        return null;
    }

    public static void interrupt(Thread thread) {
        Player player = (Player) thread;
        player.interruptPending = true;
        player.permit = true;
    }

    public static boolean isInterrupted(Thread thread) {
        return thread instanceof Player player && player.interruptPending;
    }

    public static boolean interrupted() {
        boolean pending = isInterrupted(Thread.currentThread());
        if (pending) {
            ((Player) Thread.currentThread()).interruptPending = false;
        }
        return pending;
    }

    public static long nanoTime() {
        return Thread.currentThread() instanceof Player player ? player.stage.now() : 0;
    }

    public static long currentTimeMillis() {
        return Thread.currentThread() instanceof Player player ? player.stage.wallClock() : 0;
    }

    /** On one processor the library does not spin. A spin only repeats a test, so it would add nothing but steps. */
    public static int availableProcessors(Runtime runtime) {
        return 1;
    }
}
