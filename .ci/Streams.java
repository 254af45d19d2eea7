import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.FairStack;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairReadWriteLock;
import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Checks that streams outlive a release. It is compiled against the released jars. With those it runs as {@code write
 * DIRECTORY}, and saves each sample beside an account of how it behaves. With the present jars it runs as {@code read
 * DIRECTORY}, and fails unless what it reads behaves the same.
 */
public final class Streams {
    private static final List<Fairness> WAITING_POLICIES = List.of(
            Fairness.strict(),
            Fairness.bypass(2),
            Fairness.bypass(Fairness.MAX_BYPASS),
            Fairness.onContention(),
            Fairness.strict().withMaxPause(Duration.ZERO),
            Fairness.bypass(3).withMaxPause(Duration.ofMillis(2)),
            Fairness.onContention().withMaxPause(Duration.ofSeconds(1)));

    private static final List<Function<FairMap<Object, Object>, Collection<?>>> VIEWS =
            List.of(Map::keySet, Map::values, Map::entrySet, map -> map.keySet("mapped"));

    /** A condition, and the lock that must be held to signal it. */
    private record Guarded(Condition condition, Lock lock) implements Serializable {}

    /** A view, and the map in which a change to it must show. */
    private record View(Collection<?> view, Map<?, ?> map) implements Serializable {}

    private Streams() {}

    public static void main(String[] args) throws Exception {
        Path directory = Path.of(args[1]);
        List<Object> samples = samples();
        if (args[0].equals("write")) {
            requireEveryClassAmong(samples);
            for (int i = 0; i < samples.size(); i++) {
                try (var out = new ObjectOutputStream(Files.newOutputStream(directory.resolve(i + ".ser")))) {
                    out.writeObject(samples.get(i));
                }
                Files.writeString(directory.resolve(i + ".txt"), account(samples.get(i)));
            }
        } else {
            for (int i = 0; i < samples.size(); i++) {
                check(directory.resolve(i + ".ser"), Files.readString(directory.resolve(i + ".txt")));
            }
        }
    }

    private static List<Object> samples() {
        List<Object> samples = new ArrayList<>();
        samples.add(Fairness.helping());
        samples.add(new FairSemaphore(3, Fairness.helping()));
        samples.add(filled(new FairQueue<>(Fairness.helping()), 3));
        for (Fairness policy : WAITING_POLICIES) {
            samples.add(policy);
            samples.add(new FairLock(policy));
            samples.add(new FairReadWriteLock(policy));
            samples.add(new FairReadWriteLock(policy).readLock());
            samples.add(new FairReadWriteLock(policy).writeLock());
            for (Lock lock : List.of(new FairLock(policy), new FairReadWriteLock(policy).writeLock())) {
                samples.add(new Guarded(lock.newCondition(), lock));
            }
            samples.add(new FairReference<>(null, policy));
            samples.add(new FairReference<>("value", policy));
            for (int size : List.of(0, 3, 100)) {
                samples.add(new FairSemaphore(size - 1, policy));
                samples.add(filled(new FairQueue<>(policy), size));
                samples.add(filled(new FairStack<>(policy), size));
                samples.add(filled(new FairBlockingQueue<>(100, policy), size));
                samples.add(filled(new FairBlockingQueue<>(Integer.MAX_VALUE, policy), size));
                samples.add(filled(FairMap.newKeySet(policy), size));
                samples.add(filled(map(policy, 0).keySet("mapped"), size));
                samples.add(map(policy, size));
                for (var view : VIEWS) {
                    FairMap<Object, Object> map = map(policy, size);
                    samples.add(new View(view.apply(map), map));
                }
            }
        }
        return samples;
    }

    private static FairMap<Object, Object> map(Fairness policy, int size) {
        FairMap<Object, Object> map = new FairMap<>(policy);
        IntStream.range(0, size).forEach(key -> map.put(key, "value " + key));
        return map;
    }

    private static Collection<Object> filled(Collection<Object> collection, int size) {
        IntStream.range(0, size).forEach(collection::add);
        return collection;
    }

    private static void check(Path stream, String expected) throws Exception {
        try (var in = new ObjectInputStream(Files.newInputStream(stream))) {
            String actual = account(in.readObject());
            if (!actual.equals(expected)) {
                throw new AssertionError("written: " + expected + "\nread:    " + actual);
            }
        } catch (IOException | ClassNotFoundException e) {
            throw new AssertionError("cannot open " + expected, e);
        }
    }

    /** Describes a sample, changes it, and describes the effect. */
    @SuppressWarnings("unchecked")
    private static String account(Object sample) throws IOException {
        List<Object> seen = new ArrayList<>(List.of(publicClassOf(sample), policiesIn(sample)));
        if (sample instanceof BlockingQueue<?> queue) {
            seen.add(queue.remainingCapacity());
        }
        if (sample instanceof Queue<?> queue) {
            seen.addAll(List.of(queue.size(), queue.toString(), String.valueOf(queue.poll())));
            seen.addAll(List.of(((Queue<Object>) queue).offer(-1), queue.toString()));
        } else if (sample instanceof Set<?> set) {
            seen.addAll(List.of(set.size(), ((Set<Object>) set).add(-1), set.remove(1), new TreeSet<>(set)));
        } else if (sample instanceof Map<?, ?> map) {
            seen.addAll(List.of(map.size(), ((Map<Object, Object>) map).merge(1, "new", (old, given) -> old + "!")));
            seen.add(new TreeMap<>(map));
        } else if (sample instanceof FairLock lock) {
            seen.addAll(List.of(lock.isLocked(), lock.tryLock(), lock.getHoldCount()));
        } else if (sample instanceof FairReadWriteLock lock) {
            seen.addAll(List.of(lock.readLock().tryLock(), lock.writeLock().tryLock(), lock.getReadLockCount()));
        } else if (sample instanceof Lock side) {
            seen.add(side.tryLock());
            side.unlock();
        } else if (sample instanceof Guarded guarded) {
            seen.addAll(List.of(signals(guarded.condition()), guarded.lock().tryLock(), signals(guarded.condition())));
        } else if (sample instanceof View view) {
            seen.add(view.view().stream().map(Object::toString).sorted().toList());
            view.view().clear();
            seen.add(view.map().size());
        } else if (sample instanceof FairSemaphore semaphore) {
            seen.addAll(List.of(semaphore.availablePermits(), semaphore.tryAcquire(), semaphore.availablePermits()));
        } else if (sample instanceof FairReference<?> reference) {
            seen.add(((FairReference<Object>) reference).updateAndGet(old -> old + "!"));
        }
        return seen.toString();
    }

    /** The name of a class that is not public may change. */
    private static String publicClassOf(Object sample) {
        return Modifier.isPublic(sample.getClass().getModifiers()) ? sample.getClass().getName() : "(not public)";
    }

    private static boolean signals(Condition condition) {
        try {
            condition.signal();
            return true;
        } catch (IllegalMonitorStateException e) {
            return false;
        }
    }

    /** No class has a method that returns its policy, so this sees which it writes. */
    private static List<Fairness> policiesIn(Object sample) throws IOException {
        List<Fairness> policies = new ArrayList<>();
        try (var out = new ObjectOutputStream(OutputStream.nullOutputStream()) {
            {
                enableReplaceObject(true);
            }

            @Override
            protected Object replaceObject(Object part) {
                if (part instanceof Fairness policy) {
                    policies.add(policy);
                }
                return part;
            }
        }) {
            out.writeObject(sample);
        }
        if (policies.isEmpty()) {
            throw new AssertionError("a " + sample.getClass().getName() + " has no policy");
        }
        return policies;
    }

    /** Fails if the jars export a serializable class that has no sample. */
    private static void requireEveryClassAmong(List<Object> samples) throws Exception {
        for (Class<?> library : List.of(Fairness.class, FairQueue.class)) {
            Path jar = Path.of(library.getProtectionDomain().getCodeSource().getLocation().toURI());
            for (Class<?> type : exportedClasses(ModuleFinder.of(jar).findAll().iterator().next())) {
                if (Serializable.class.isAssignableFrom(type)
                        && !type.isEnum()
                        && samples.stream().noneMatch(type::isInstance)) {
                    throw new AssertionError("add a sample of " + type.getName());
                }
            }
        }
    }

    private static List<Class<?>> exportedClasses(ModuleReference module) throws Exception {
        Set<String> packages = module.descriptor().exports().stream()
                .filter(export -> !export.isQualified())
                .map(ModuleDescriptor.Exports::source)
                .collect(Collectors.toSet());
        List<Class<?>> classes = new ArrayList<>();
        try (ModuleReader reader = module.open()) {
            for (String entry : reader.list().filter(name -> name.matches(".*/[\\w$]+\\.class")).toList()) {
                String name = entry.replace(".class", "").replace('/', '.');
                if (packages.contains(name.substring(0, name.lastIndexOf('.')))) {
                    Class<?> type = Class.forName(name, false, Streams.class.getClassLoader());
                    if (Modifier.isPublic(type.getModifiers())) {
                        classes.add(type);
                    }
                }
            }
        }
        return classes;
    }
}
