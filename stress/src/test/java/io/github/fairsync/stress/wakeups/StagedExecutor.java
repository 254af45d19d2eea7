package io.github.fairsync.stress.wakeups;

import java.util.concurrent.Executor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Stands in for the executor that completes futures, and runs each task in a new thread of the {@link Stage}. */
public final class StagedExecutor {
    private StagedExecutor() {}

    /** Rewrites the class that calls the executor. */
    static void install(ClassNode type) {
        if (!type.name.endsWith("/Completions")) {
            return;
        }
        for (MethodNode method : type.methods) {
            if (method.name.equals("prepareExecutor")) {
                // Its one empty task would add a thread to the first schedule only.
                method.instructions.clear();
                method.tryCatchBlocks.clear();
                method.localVariables = null;
                method.visitInsn(Opcodes.RETURN);
            }
            for (AbstractInsnNode instruction : method.instructions) {
                if (instruction instanceof MethodInsnNode call
                        && call.owner.equals(Type.getInternalName(Executor.class))) {
                    call.desc = "(L" + call.owner + ";" + call.desc.substring(1);
                    call.owner = Type.getInternalName(StagedExecutor.class);
                    call.itf = false;
                    call.setOpcode(Opcodes.INVOKESTATIC);
                }
            }
        }
    }

    public static void execute(Executor replaced, Runnable task) {
        if (Thread.currentThread() instanceof Player player) {
            player.stage.thread(task::run);
        } else {
            task.run();
        }
    }
}
