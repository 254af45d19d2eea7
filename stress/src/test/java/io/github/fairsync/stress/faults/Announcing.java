package io.github.fairsync.stress.faults;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.internal.queue.HelpingBase;
import io.github.fairsync.core.Fairness;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicReferenceArray;

/** Reaches into a helping queue, to force its slow path and to see what that leaves behind. */
final class Announcing {
    private Announcing() {}

    /** Returns a helping queue whose doorway holds so many attempts. */
    static <E> Queue<E> queue(int attempts) {
        Queue<E> queue = new FairQueue<>(Fairness.helping());
        try {
            field(queue, "base").set(queue, new HelpingBase<E>(attempts));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
        return queue;
    }

    /** Leaves a poll announced, as a thread does that stops just after its doorway. */
    static void stallAPoll(Queue<?> queue) throws ReflectiveOperationException {
        Object base = read(queue, "base");
        Method look = HelpingBase.class.getDeclaredMethod("look", boolean.class);
        look.setAccessible(true);
        look.invoke(base, false);
        Constructor<?> task =
                Class.forName(HelpingBase.class.getName() + "$Look").getDeclaredConstructors()[0];
        task.setAccessible(true);
        Object announced = read(base, "atHead");
        Method announce = announced
                .getClass()
                .getDeclaredMethod("announce", task.getDeclaringClass().getSuperclass());
        announce.setAccessible(true);
        announce.invoke(announced, task.newInstance(base, true));
    }

    /** Fails if a ticket at an end is still open, since every later helper would have to step over it. */
    static void checkNoGaps(Queue<?> queue, String end) throws ReflectiveOperationException {
        Object announced = read(read(queue, "base"), end);
        Object block = read(announced, "root");
        while ((int) read(block, "shift") > 0) {
            block = ((AtomicReferenceArray<?>) read(block, "slots")).get(0);
        }
        Checks.equal(read(announced, "tickets"), (long) Long.bitCount((long) read(block, "done")));
    }

    private static Object read(Object owner, String name) throws ReflectiveOperationException {
        return field(owner, name).get(owner);
    }

    private static Field field(Object owner, String name) throws NoSuchFieldException {
        Class<?> type = owner instanceof FairQueue ? FairQueue.class.getSuperclass() : owner.getClass();
        Field field = type.getDeclaredField(name);
        field.setAccessible(true);
        return field;
    }
}
