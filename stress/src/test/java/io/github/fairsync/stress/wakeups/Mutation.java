package io.github.fairsync.stress.wakeups;

import java.util.function.Predicate;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** A fault planted in the bytecode of one method of the library, to show that the search would find it. */
record Mutation(String type, String method, String description, Predicate<InsnList> edit) {
    /** Removes each call of {@code callee}. If that returns a boolean, the result is true. */
    static Mutation withoutCall(String type, String method, String callee) {
        return replacingCall(type, method, callee, true);
    }

    /** Puts false in place of each call of {@code callee}. */
    static Mutation withFalseFor(String type, String method, String callee) {
        return replacingCall(type, method, callee, false);
    }

    private static Mutation replacingCall(String type, String method, String callee, boolean result) {
        return new Mutation(type, method, "without its call of " + callee, code -> {
            boolean found = false;
            for (AbstractInsnNode instruction : code.toArray()) {
                if (instruction instanceof MethodInsnNode call && call.name.equals(callee)) {
                    code.insert(call, standInFor(call, result));
                    code.remove(call);
                    found = true;
                }
            }
            return found;
        });
    }

    /** Removes the {@code return true} that follows a write of {@code field}, so that the method runs on. */
    static Mutation withoutReturnAfter(String type, String method, String field) {
        return new Mutation(type, method, "without the re-check after it sets " + field, code -> {
            boolean written = false;
            for (AbstractInsnNode instruction : code.toArray()) {
                if (instruction instanceof FieldInsnNode access && access.getOpcode() == Opcodes.PUTFIELD) {
                    written |= access.name.equals(field);
                } else if (written && instruction.getOpcode() == Opcodes.IRETURN) {
                    code.set(instruction, new InsnNode(Opcodes.POP));
                    return true;
                }
            }
            return false;
        });
    }

    /** Replaces the body of a method that returns an int or a boolean, and has no handler. */
    static Mutation returning(String type, String method, int value) {
        return new Mutation(type, method, "returning " + value, code -> {
            for (AbstractInsnNode instruction : code.toArray()) {
                if (!(instruction instanceof LabelNode)) {
                    code.remove(instruction);
                }
            }
            code.add(new LdcInsnNode(value));
            code.add(new InsnNode(Opcodes.IRETURN));
            return true;
        });
    }

    private static InsnList standInFor(MethodInsnNode call, boolean result) {
        InsnList code = new InsnList();
        for (Type argument : Type.getArgumentTypes(call.desc)) {
            code.insert(new InsnNode(argument.getSize() == 2 ? Opcodes.POP2 : Opcodes.POP));
        }
        if (call.getOpcode() != Opcodes.INVOKESTATIC) {
            code.add(new InsnNode(Opcodes.POP));
        }
        if (Type.getReturnType(call.desc).equals(Type.BOOLEAN_TYPE)) {
            code.add(new InsnNode(result ? Opcodes.ICONST_1 : Opcodes.ICONST_0));
        }
        return code;
    }

    void applyTo(ClassNode loaded) {
        if (loaded.name.endsWith("/" + type)) {
            boolean applied = false;
            for (MethodNode candidate : loaded.methods) {
                applied |= candidate.name.equals(method) && edit.test(candidate.instructions);
            }
            if (!applied) {
                throw new IllegalStateException("the code has changed, and this mutation no longer fits: " + this);
            }
        }
    }

    @Override
    public String toString() {
        return type + "." + method + " " + description;
    }
}
