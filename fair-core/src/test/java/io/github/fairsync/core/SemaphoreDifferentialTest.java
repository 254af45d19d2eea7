package io.github.fairsync.core;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** The same random calls on our semaphore and on the JDK's give the same results, exceptions and interrupt status. */
class SemaphoreDifferentialTest {
    private static final int[] COUNTS = {-1, 0, 1, 1, 1, 2, 3, Integer.MAX_VALUE, Integer.MIN_VALUE};

    @Test
    void givesWhatTheJdksSemaphoreGives() throws Exception {
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            int first = COUNTS[random.nextInt(COUNTS.length)];
            Jdk jdk = new Jdk(first);
            Ours ours = new Ours(first);
            for (int step = 0; step < 50; step++) {
                Call call = Call.random(random, jdk.availablePermits());
                if (!call.wrapsInTheJdk(jdk.availablePermits())) {
                    assertThat(call.on(ours))
                            .as("seed %d, step %d, %s", seed, step, call)
                            .isEqualTo(call.on(jdk));
                    assertThat(ours.availablePermits()).isEqualTo(jdk.availablePermits());
                }
            }
        }
    }

    private record Call(String name, boolean interrupted, List<Object> arguments) {
        /** Makes an untimed request only if it will not wait. */
        static Call random(Random random, int available) {
            int permits = COUNTS[random.nextInt(COUNTS.length)];
            long nanos = random.nextInt(3) - 1L;
            boolean interrupted = random.nextInt(8) == 0;
            boolean enough = permits < 0 || permits <= available;
            List<Object> call = switch (random.nextInt(13)) {
                case 0 -> List.of(available > 0 || interrupted ? "acquire" : "release");
                case 1 -> List.of(enough || interrupted ? "acquire" : "release", permits);
                case 2 -> List.of(available > 0 ? "acquireUninterruptibly" : "release");
                case 3 -> List.of(enough ? "acquireUninterruptibly" : "release", permits);
                case 4 -> List.of("tryAcquire");
                case 5 -> List.of("tryAcquire", permits);
                case 6 -> List.of("tryAcquire", nanos, NANOSECONDS);
                case 7 -> List.of("tryAcquire", permits, nanos, NANOSECONDS);
                case 8 -> List.of("release", permits);
                case 9 -> List.of("reducePermits", permits);
                case 10 -> List.of("drainPermits");
                case 11 -> List.of("hasQueuedThreads");
                default -> List.of("getQueueLength");
            };
            return new Call((String) call.get(0), interrupted, call.subList(1, call.size()));
        }

        /** The JDK grants a request if subtracting it from a very negative count wraps round to a positive one. */
        boolean wrapsInTheJdk(int available) {
            int permits = !arguments.isEmpty() && arguments.get(0) instanceof Integer given ? given : 1;
            return name.equals("tryAcquire") && (long) available - permits < Integer.MIN_VALUE;
        }

        List<Object> on(Object semaphore) throws ReflectiveOperationException {
            Class<?>[] types = arguments.stream().map(Call::typeOf).toArray(Class<?>[]::new);
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            Object outcome;
            try {
                outcome = semaphore.getClass().getMethod(name, types).invoke(semaphore, arguments.toArray());
            } catch (InvocationTargetException e) {
                outcome = e.getCause().getClass();
            }
            return Arrays.asList(outcome, Thread.interrupted());
        }

        private static Class<?> typeOf(Object argument) {
            if (argument instanceof Integer) {
                return int.class;
            }
            return argument instanceof Long ? long.class : TimeUnit.class;
        }
    }

    @SuppressWarnings("serial")
    static final class Jdk extends Semaphore {
        Jdk(int permits) {
            super(permits, true);
        }

        @Override
        public void reducePermits(int reduction) {
            super.reducePermits(reduction);
        }
    }

    @SuppressWarnings("serial")
    static final class Ours extends FairSemaphore {
        Ours(int permits) {
            super(permits);
        }

        @Override
        public void reducePermits(int reduction) {
            super.reducePermits(reduction);
        }
    }
}
