package io.github.fairsync.core.internal.platform;

/**
 * Keeps a slow path from being compiled into its callers. A slow path has many rare branches, and the first use of each
 * makes HotSpot throw away, and compile again, every method that the path was inlined into. Those are the user's hottest
 * methods, and it can keep the compiler busy for seconds.
 *
 * <p>HotSpot inlines no method of more than 325 bytes, so {@link #run} is made that long. Where that does not hold, only
 * the warm-up is slower.
 */
public final class OutOfLine {
    /** Never set. It is not a constant, so that the switch on it survives compilation. */
    @SuppressWarnings("NonFinalStaticField")
    private static int never;

    private OutOfLine() {}

    /** Runs a path, and returns what it returns. Keep the path in a constant, since linking it takes heap and stack. */
    public static <T, A> boolean run(Path<T, A> path, T target, A argument, long nanos) {
        return switch (never) {
            case 10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110, 120, 130, 140, 150, 160, 170, 180, 190, 200 -> false;
            case 11, 21, 31, 41, 51, 61, 71, 81, 91, 101, 111, 121, 131, 141, 151, 161, 171, 181, 191, 901 -> true;
            default -> path.run(target, argument, nanos);
        };
    }

    /**
     * A method with an argument and a time.
     *
     * @param <T> the class of the method
     * @param <A> the argument
     */
    @FunctionalInterface
    public interface Path<T, A> {
        /** Calls the method. */
        boolean run(T target, A argument, long nanos);
    }
}
