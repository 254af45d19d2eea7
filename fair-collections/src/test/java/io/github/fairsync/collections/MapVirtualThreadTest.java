package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Fork;
import io.github.fairsync.testing.Stall;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Virtual threads at a map, on two carriers with no spare one. */
@EnabledForJreRange(min = JRE.JAVA_21)
class MapVirtualThreadTest {
    @ParameterizedTest
    @ValueSource(strings = {"pinned", "loaders"})
    void allFinish(String scene) throws Exception {
        List<String> options =
                List.of("-Djdk.virtualThreadScheduler.parallelism=2", "-Djdk.virtualThreadScheduler.maxPoolSize=2");
        assertThat(Fork.run(options, Program.class, scene)).contains("finished");
    }

    /** Each hidden copy of this class runs its updates inside a class initializer. */
    static final class Initializing {
        static {
            Program.update();
        }

        private Initializing() {}
    }

    static final class Program {
        private static final int UPDATES = 300;
        private static ExecutorService threads;
        private static Map<Object, Integer> map;

        public static void main(String[] arguments) throws Exception {
            threads = (ExecutorService)
                    Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
            for (boolean wraps : new boolean[] {false, true}) {
                map = wraps ? FairMap.wrap(new ConcurrentHashMap<>()) : new FairMap<>();
                if (arguments[0].equals("pinned")) {
                    halfArePinned();
                } else {
                    thousandsWaitForOneLoader(true);
                    thousandsWaitForOneLoader(false);
                    loadersWaitForCarriers();
                }
            }
            System.out.println("finished");
        }

        static int update() {
            for (int i = 0; i < UPDATES; i++) {
                map.merge("count", 1, Integer::sum);
                map.put("Aa", i);
                map.compute("BB", (key, value) -> value == null ? 1 : null); // has the same hash code
                map.remove("Aa");
            }
            return 0;
        }

        /** Monitors pin a thread up to JDK 23, and class initializers in every version. */
        private static void halfArePinned() throws Exception {
            byte[] initializing;
            try (InputStream file = Program.class.getResourceAsStream("MapVirtualThreadTest$Initializing.class")) {
                initializing = file.readAllBytes();
            }
            update();
            map.clear();
            List<Future<?>> calls = new ArrayList<>();
            for (int i = 0; i < 33; i++) {
                calls.add(threads.submit(Program::update));
                calls.add(threads.submit(() -> MethodHandles.lookup().defineHiddenClass(initializing, true)));
                calls.add(threads.submit(Program::update));
                calls.add(threads.submit(() -> new ConcurrentHashMap<>().computeIfAbsent(0, key -> update())));
                calls.add(threads.submit(Program::update));
                calls.add(threads.submit(() -> {
                    synchronized (Thread.currentThread()) {
                        return update();
                    }
                }));
            }
            awaitAll(calls);
            assertThat(map).isEqualTo(Map.of("count", calls.size() * UPDATES));
        }

        private static void thousandsWaitForOneLoader(boolean loaderIsVirtual) throws Exception {
            map.clear();
            Stall stall = new Stall();
            Runnable load = () -> map.computeIfAbsent("slow", key -> {
                stall.here();
                return 0;
            });
            Object unused = loaderIsVirtual ? threads.submit(load) : Actor.run(load::run);
            stall.awaitReached();
            CountDownLatch started = new CountDownLatch(2_000);
            List<Future<?>> calls = new ArrayList<>();
            for (int i = 0; i < 2_000; i++) {
                calls.add(threads.submit(() -> {
                    started.countDown();
                    return map.merge("slow", 1, Integer::sum);
                }));
            }
            assertThat(started.await(15, TimeUnit.SECONDS)).isTrue();
            awaitAll(List.of(threads.submit(Program::update)));
            stall.resume();
            awaitAll(calls);
            assertThat(map).containsEntry("slow", 2_000);
        }

        /** Each loader has been woken, and waits for the carrier of a thread that then asks for its key. */
        @SuppressWarnings("ThreadPriorityCheck") // a virtual thread that yields gives up its carrier
        private static void loadersWaitForCarriers() throws Exception {
            List<Future<?>> calls = new ArrayList<>();
            for (int i = 0; i < 500; i++) {
                int key = i;
                CountDownLatch loading = new CountDownLatch(1);
                calls.add(threads.submit(() -> map.computeIfAbsent(key, same -> {
                    loading.countDown();
                    Thread.yield();
                    LockSupport.parkNanos(1);
                    return 0;
                })));
                calls.add(threads.submit(() -> {
                    loading.await();
                    return map.merge(key, 1, Integer::sum);
                }));
            }
            awaitAll(calls);
            assertThat(map).containsEntry(0, 1).containsEntry(499, 1);
        }

        private static void awaitAll(List<Future<?>> calls) throws Exception {
            long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(15);
            for (Future<?> call : calls) {
                call.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            }
        }
    }
}
