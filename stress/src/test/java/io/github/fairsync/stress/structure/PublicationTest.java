package io.github.fairsync.stress.structure;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.FairWorkQueue;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairReadWriteLock;
import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * An object may be published through a data race. A field that deserialization sets cannot be final, so a fence has to
 * follow each write to it. Hardware seldom shows that one is missing, so this reads the bytecode.
 */
class PublicationTest {
    private static final Set<String> FENCES = Set.of("releaseFence", "freeze");

    @ParameterizedTest
    @ValueSource(
            classes = {
                FairBlockingQueue.class,
                FairWorkQueue.class,
                FairMap.class,
                Fairness.class,
                FairLock.class,
                FairReadWriteLock.class,
                FairSemaphore.class,
                FairReference.class
            })
    @ValueSource(strings = "io.github.fairsync.collections.RingedQueue")
    void aFenceFollowsEachWriteToAPlainField(Class<?> subject) throws IOException {
        ClassNode type = new ClassNode();
        new ClassReader(subject.getName()).accept(type, 0);
        Set<String> plain = type.fields.stream()
                .filter(field -> (field.access & (Opcodes.ACC_FINAL | Opcodes.ACC_VOLATILE)) == 0)
                .map(field -> field.name)
                .collect(Collectors.toSet());
        for (MethodNode method : type.methods) {
            List<String> unfenced = new ArrayList<>();
            for (AbstractInsnNode instruction : method.instructions) {
                if (instruction instanceof FieldInsnNode write && write.getOpcode() == Opcodes.PUTFIELD) {
                    if (write.owner.equals(type.name) && plain.contains(write.name)) {
                        unfenced.add(write.name);
                    }
                } else if (instruction instanceof MethodInsnNode call && FENCES.contains(call.name)) {
                    unfenced.clear();
                } else if (instruction.getOpcode() >= Opcodes.IRETURN && instruction.getOpcode() <= Opcodes.RETURN) {
                    assertThat(unfenced).as("written by %s", method.name).isEmpty();
                }
            }
        }
    }
}
