package io.github.fairsync.stress.cost;

import io.github.fairsync.stress.RewritingLoader;
import java.lang.reflect.Field;
import java.util.function.Supplier;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Loads a copy of the library that counts its steps. Each call and each branch is one, so no loop escapes the count. */
public final class CountingLoader extends RewritingLoader {
    private static Thread counted;
    private static long steps;

    /** Called by the rewritten classes. */
    public static void step() {
        if (Thread.currentThread() == counted) {
            steps++;
        }
    }

    /** Runs a job, and returns the steps that the current thread took in the library. */
    static synchronized long stepsOf(Runnable job) {
        steps = 0;
        counted = Thread.currentThread();
        try {
            job.run();
            return steps;
        } finally {
            counted = null;
        }
    }

    /** Returns the copy of a constant of {@link CostTest} that uses the rewritten classes. */
    @SuppressWarnings("unchecked")
    <T, C extends Enum<C> & Supplier<T>> Supplier<T> copyOf(C constant) throws ReflectiveOperationException {
        Field field = loadClass(constant.getDeclaringClass().getName()).getField(constant.name());
        field.setAccessible(true);
        return (Supplier<T>) field.get(null);
    }

    @Override
    protected boolean isClient(String name) {
        return name.startsWith(CostTest.class.getName());
    }

    @Override
    protected void rewrite(ClassNode type) {
        for (MethodNode method : type.methods) {
            for (AbstractInsnNode instruction : method.instructions.toArray()) {
                if (instruction instanceof JumpInsnNode) {
                    method.instructions.insertBefore(instruction, stepCall());
                }
            }
            if (method.instructions.size() > 0) {
                method.instructions.insert(stepCall());
            }
        }
    }

    private static MethodInsnNode stepCall() {
        return new MethodInsnNode(Opcodes.INVOKESTATIC, Type.getInternalName(CountingLoader.class), "step", "()V");
    }
}
