package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.FairReference;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;

/** A plug-in, whose loader is a child of the library's, copies collections of its own objects. */
class PlugInSerialFormTest {
    public static final class PlugIn implements Comparator<Object>, Serializable {
        private static final long serialVersionUID = 1L;

        @Override
        public int compare(Object left, Object right) {
            return Integer.compare(left.hashCode(), right.hashCode());
        }

        public static Object copy(Object original) throws IOException, ClassNotFoundException {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
                out.writeObject(original);
            }
            return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        }
    }

    private static final class PlugInLoader extends ClassLoader {
        Class<?> define() throws IOException {
            String name = PlugIn.class.getName();
            try (InputStream file = getResourceAsStream(name.replace('.', '/') + ".class")) {
                byte[] bytes = file.readAllBytes();
                return defineClass(name, bytes, 0, bytes.length);
            }
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void theCopyHoldsThePlugInsClasses() throws Exception {
        Class<?> plugIn = new PlugInLoader().define();
        Comparator<Object> element =
                (Comparator<Object>) plugIn.getConstructor().newInstance();
        List<Object> one = List.of(element);
        ClassLoader context = Thread.currentThread().getContextClassLoader();

        for (Collection<?> original : List.of(
                new ConcurrentLinkedQueue<>(one),
                new ConcurrentHashMap<>(Map.of(1, element)).values(),
                new FairQueue<>(one),
                new FairStack<>(one),
                new FairBlockingQueue<>(one),
                new FairMap<>(Map.of(1, element)).values(),
                new FairMap<>(Map.of(element, 1)).keySet())) {
            assertThat((Collection<?>) copy(plugIn, original)).singleElement().isInstanceOf(plugIn);
        }
        FairQueue<FairStack<?>> nested =
                (FairQueue<FairStack<?>>) copy(plugIn, new FairQueue<>(List.of(new FairStack<>(one))));
        assertThat(nested.remove().pop()).isInstanceOf(plugIn);
        assertThat(copy(plugIn, new FairSet<>(element)))
                .extracting("comparator")
                .isInstanceOf(plugIn);
        assertThat(((FairReference<?>) copy(plugIn, new FairReference<>(element))).get())
                .isInstanceOf(plugIn);
        assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(context);
    }

    private static Object copy(Class<?> plugIn, Object original) throws ReflectiveOperationException {
        return plugIn.getMethod("copy", Object.class).invoke(null, original);
    }
}
