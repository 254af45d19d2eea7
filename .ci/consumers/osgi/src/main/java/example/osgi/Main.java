package example.osgi;

import java.nio.file.Path;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;

/** Takes a directory for the framework, then the jars of JCTools (if wanted), fair-core and fair-collections. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        Framework framework = ServiceLoader.load(FrameworkFactory.class)
                .findFirst()
                .orElseThrow()
                .newFramework(Map.of(Constants.FRAMEWORK_STORAGE, args[0]));
        framework.start();
        try {
            Bundle collections = null;
            for (int i = 1; i < args.length; i++) {
                collections = framework.getBundleContext().installBundle(Path.of(args[i]).toUri().toString());
                collections.start();
            }
            Class<?> type = collections.loadClass("io.github.fairsync.collections.FairBlockingQueue");
            BlockingQueue<?> queue = (BlockingQueue<?>) type.getConstructor().newInstance();
            if (queue.poll(30, TimeUnit.MILLISECONDS) != null) {
                throw new AssertionError("a new queue is not empty");
            }
            if (args.length > 3) {
                collections
                        .loadClass("io.github.fairsync.collections.adapters.JcToolsQueues")
                        .getMethod("manyToMany", int.class)
                        .invoke(null, 8);
            }
        } finally {
            framework.stop();
            framework.waitForStop(10_000);
        }
    }
}
