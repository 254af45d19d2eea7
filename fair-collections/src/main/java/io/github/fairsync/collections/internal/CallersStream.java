package io.github.fairsync.collections.internal;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Reads from a stream with the class loader of the code that began the reading.
 *
 * <p>{@link ObjectInputStream} looks for a class in the loader of the nearest frame that is not the JDK's. Inside the
 * JDK's collections that is the caller's frame. Inside ours it is our {@code readObject}, whose loader cannot see the
 * classes of a plug-in. So where the two loaders differ, each read goes through a proxy that the caller's loader defines.
 */
@SuppressWarnings("BanSerializableRead")
final class CallersStream {
    private final ObjectInputStream in;

    /** Null if our own loader will do. */
    private final @Nullable ClassLoader loader;

    private @Nullable Callable<?> reader;

    CallersStream(ObjectInputStream in) {
        this.in = in;
        ClassLoader callers = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                .walk(frames -> frames.map(StackWalker.StackFrame::getDeclaringClass)
                        .dropWhile(type -> type != ObjectInputStream.class)
                        .map(Class::getClassLoader)
                        .filter(found -> found != null && found != ClassLoader.getPlatformClassLoader())
                        .findFirst())
                .orElse(null);
        this.loader = callers == CallersStream.class.getClassLoader() ? null : callers;
    }

    @Nullable
    Object readObject() throws IOException, ClassNotFoundException {
        if (loader == null) {
            return in.readObject();
        }
        if (reader == null) {
            reader = proxy("readObject", Object.class);
        }
        return call(reader);
    }

    void defaultReadObject() throws IOException, ClassNotFoundException {
        if (loader == null) {
            in.defaultReadObject();
        } else {
            call(proxy("defaultReadObject", void.class));
        }
    }

    /** The handler must not be a class of ours either. Before Java 22 it is defined by the thread's context loader. */
    private Callable<?> proxy(String name, Class<?> result) {
        Thread thread = Thread.currentThread();
        ClassLoader context = thread.getContextClassLoader();
        boolean swaps = context != loader && Runtime.version().feature() < 22;
        try {
            MethodHandle read = MethodHandles.publicLookup()
                    .findVirtual(ObjectInputStream.class, name, MethodType.methodType(result))
                    .bindTo(in);
            if (swaps) {
                thread.setContextClassLoader(loader);
            }
            InvocationHandler handler = MethodHandleProxies.asInterfaceInstance(
                    InvocationHandler.class,
                    MethodHandles.dropArguments(read, 0, Object.class, Method.class, Object[].class));
            return (Callable<?>) Proxy.newProxyInstance(loader, new Class<?>[] {Callable.class}, handler);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("ObjectInputStream has no public " + name, e);
        } finally {
            if (swaps) {
                thread.setContextClassLoader(context);
            }
        }
    }

    private static @Nullable Object call(Callable<?> read) throws IOException, ClassNotFoundException {
        try {
            return read.call();
        } catch (IOException | ClassNotFoundException | RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new IOException(e);
        }
    }
}
