package io.github.fairsync.stress;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;

/** Loads the shipped classes afresh with their bytecode rewritten, and with them the classes of a test that use them. */
public abstract class RewritingLoader extends ClassLoader {
    protected RewritingLoader() {
        super(RewritingLoader.class.getClassLoader());
    }

    /** Whether a class of the test must see the rewritten library. It is rewritten too. */
    protected abstract boolean isClient(String name);

    /** Edits a class in a way that leaves its stack map frames right. */
    protected abstract void rewrite(ClassNode type);

    @Override
    protected final synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith("io.github.fairsync.core.")
                && !name.startsWith("io.github.fairsync.collections.")
                && !isClient(name)) {
            return super.loadClass(name, resolve);
        }
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) {
            return loaded;
        }
        ClassNode type = read(name.replace('.', '/'));
        rewrite(type);
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        type.accept(writer);
        byte[] bytes = writer.toByteArray();
        return defineClass(name, bytes, 0, bytes.length);
    }

    /** Returns a class as it was compiled. */
    protected final ClassNode read(String internalName) {
        try (InputStream in = getParent().getResourceAsStream(internalName + ".class")) {
            ClassNode type = new ClassNode();
            new ClassReader(in).accept(type, 0);
            return type;
        } catch (IOException e) {
            throw new UncheckedIOException(internalName, e);
        }
    }
}
