package io.github.fairsync.stress.wakeups;

import io.github.fairsync.stress.RewritingLoader;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Loads the shipped classes and the scenarios afresh, rewritten to run on a {@link Stage}. Each volatile or atomic
 * access becomes a step, and parking, interrupts and the clock go to {@link Hooks}. Plain accesses are not steps, and
 * memory is sequentially consistent: reordering is left to the jcstress tests.
 */
final class ScheduledLoader extends RewritingLoader {
    private static final String HOOKS = Type.getInternalName(Hooks.class);
    private static final Set<String> INTERRUPTS = Set.of("interrupt", "interrupted", "isInterrupted");
    private static final Set<String> SURROUNDINGS = Set.of("nanoTime", "currentTimeMillis", "availableProcessors");
    private static final Set<String> DOORWAYS = Set.of("getAndAdd", "getAndSet");

    private final Consumer<ClassNode> mutation;
    private final Map<String, ClassNode> originals = new HashMap<>();

    ScheduledLoader(Consumer<ClassNode> mutation) {
        this.mutation = mutation;
    }

    /** Returns the copy of a scenario that uses the rewritten classes. */
    @SuppressWarnings("unchecked")
    Consumer<Stage> load(Scenario scenario) throws ReflectiveOperationException {
        return (Consumer<Stage>) loadClass(scenario.getClass().getName())
                .getField(scenario.name())
                .get(null);
    }

    @Override
    protected boolean isClient(String name) {
        return name.contains("Scenario") || name.contains("Scenes");
    }

    @Override
    protected void rewrite(ClassNode type) {
        mutation.accept(type);
        type.methods.forEach(method -> rewrite(type, method));
    }

    private void rewrite(ClassNode type, MethodNode method) {
        InsnList code = method.instructions;
        boolean initializer = method.name.equals("<clinit>");
        String site = "";
        for (AbstractInsnNode instruction : code.toArray()) {
            if (instruction instanceof LineNumberNode line) {
                site = "is preempted in " + method.name + "(" + type.sourceFile + ":" + line.line + ")";
            } else if (instruction instanceof FieldInsnNode field && isVolatile(field.owner, field.name)) {
                code.insertBefore(field, step(site));
            } else if (instruction instanceof MethodInsnNode call) {
                rewriteCall(code, call, site);
            } else if (initializer && instruction.getOpcode() == Opcodes.RETURN) {
                code.insertBefore(instruction, hook("endInitializer"));
            }
        }
        if (initializer) {
            code.insert(hook("beginInitializer"));
        }
    }

    private static void rewriteCall(InsnList code, MethodInsnNode call, String site) {
        if (call.owner.startsWith("java/util/concurrent/atomic/") || call.owner.equals("java/lang/invoke/VarHandle")) {
            code.insertBefore(call, step(site));
            if (call.name.equals("getAndAdd") && call.desc.endsWith(")J")) {
                code.insert(call, new MethodInsnNode(Opcodes.INVOKESTATIC, HOOKS, "added", "(J)J"));
            } else if (DOORWAYS.contains(call.name)) {
                code.insert(call, hook("arrived"));
            }
        } else if (call.owner.equals(Type.getInternalName(LockSupport.class))
                || (call.owner.equals("java/lang/Thread") && INTERRUPTS.contains(call.name))) {
            code.insertBefore(call, step(site));
            redirect(call);
        } else if (call.owner.equals("java/lang/ref/WeakReference") && call.desc.equals("(Ljava/lang/Object;)V")) {
            code.insertBefore(call, new InsnNode(Opcodes.DUP));
            code.insertBefore(call, new MethodInsnNode(Opcodes.INVOKESTATIC, HOOKS, "keep", call.desc));
        } else if (SURROUNDINGS.contains(call.name)
                || (call.owner.equals("java/lang/ThreadLocal") && call.name.equals("get"))) {
            redirect(call);
        }
    }

    /** Calls the hook of the same name, with the receiver as its first argument. */
    private static void redirect(MethodInsnNode call) {
        if (call.getOpcode() != Opcodes.INVOKESTATIC) {
            call.desc = "(L" + call.owner + ";" + call.desc.substring(1);
        }
        call.setOpcode(Opcodes.INVOKESTATIC);
        call.owner = HOOKS;
    }

    private static InsnList step(String site) {
        InsnList code = new InsnList();
        code.add(new LdcInsnNode(site));
        code.add(new MethodInsnNode(Opcodes.INVOKESTATIC, HOOKS, "step", "(Ljava/lang/String;)V"));
        return code;
    }

    private static MethodInsnNode hook(String name) {
        return new MethodInsnNode(Opcodes.INVOKESTATIC, HOOKS, name, "()V");
    }

    private boolean isVolatile(String owner, String name) {
        if (!owner.startsWith("io/github/fairsync/")) {
            return false;
        }
        ClassNode type = originals.computeIfAbsent(owner, this::read);
        for (FieldNode field : type.fields) {
            if (field.name.equals(name)) {
                return (field.access & Opcodes.ACC_VOLATILE) != 0;
            }
        }
        return isVolatile(type.superName, name);
    }
}
