import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.FairStack;
import io.github.fairsync.core.FairLock;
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
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Checks that streams outlive a release. It is compiled against the released jars. With those it runs as {@code write
 * DIRECTORY}, and saves each sample beside an account of how it behaves. With the present jars it runs as {@code read
 * DIRECTORY}, and fails unless what it reads behaves the same.
 */
public final class Streams {
    private static final Duration DEFAULT_PAUSE = Duration.ofMillis(10);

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
        for (Fairness policy : List.of(
                Fairness.strict(), Fairness.bypass(2), Fairness.bypass(Fairness.MAX_BYPASS), Fairness.onContention())) {
            samples.add(policy);
            samples.add(new FairLock(policy));
            samples.add(new FairReference<>(null, policy));
            samples.add(new FairReference<>("value", policy));
            for (int size : List.of(0, 3, 100)) {
                samples.add(new FairSemaphore(size - 1, policy));
                samples.add(filled(new FairQueue<>(policy), size));
                samples.add(filled(new FairStack<>(policy), size));
                samples.add(filled(new FairBlockingQueue<>(100, policy), size));
                samples.add(filled(new FairBlockingQueue<>(Integer.MAX_VALUE, policy), size));
                samples.add(filled(FairMap.newKeySet(policy), size));
                Map<Object, Object> map = new FairMap<>(policy);
                IntStream.range(0, size).forEach(key -> map.put(key, "value " + key));
                samples.add(map);
            }
        }
        return samples;
    }

    private static Collection<Object> filled(Collection<Object> collection, int size) {
        IntStream.range(0, size).forEach(collection::add);
        return collection;
    }

    private static void check(Path stream, String expected) throws Exception {
        try (var in = new ObjectInputStream(Files.newInputStream(stream))) {
            Object sample = in.readObject();
            for (Fairness policy : policiesIn(sample)) {
                Object pause = Fairness.class.getMethod("maxPause").invoke(policy);
                if (!pause.equals(DEFAULT_PAUSE)) {
                    throw new AssertionError("the pause limit is " + pause + " in " + expected);
                }
            }
            String actual = account(sample);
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
        List<Object> seen = new ArrayList<>(List.of(sample.getClass().getName(), policiesIn(sample)));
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
        } else if (sample instanceof FairSemaphore semaphore) {
            seen.addAll(List.of(semaphore.availablePermits(), semaphore.tryAcquire(), semaphore.availablePermits()));
        } else if (sample instanceof FairReference<?> reference) {
            seen.add(((FairReference<Object>) reference).updateAndGet(old -> old + "!"));
        }
        return seen.toString();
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
            for (String entry : reader.list().filter(name -> name.matches(".*/\\w+\\.class")).toList()) {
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
