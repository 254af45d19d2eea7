package io.github.fairsync.collections.internal;

import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OptionalDataException;
import java.lang.invoke.VarHandle;
import java.util.function.Predicate;

/** How the collections write their elements: the count as an {@code int}, and then each in order. */
public final class SerialForm {
    private SerialForm() {}

    /** Writes the count and the elements. */
    public static void writeElements(ObjectOutputStream out, Object[] elements) throws IOException {
        out.writeInt(elements.length);
        for (Object element : elements) {
            out.writeObject(element);
        }
    }

    /** Reads an object's own fields, as {@link ObjectInputStream#defaultReadObject} would in a class of the JDK. */
    public static void readFields(ObjectInputStream in) throws IOException, ClassNotFoundException {
        new CallersStream(in).defaultReadObject();
    }

    /**
     * Hands each element to {@code sink}, which returns false if it has no room. Nothing is allocated on the strength
     * of the count, since the stream may lie about it.
     */
    @SuppressWarnings("unchecked")
    public static <E> void readElements(ObjectInputStream in, Predicate<E> sink)
            throws IOException, ClassNotFoundException {
        int count = in.readInt();
        if (count < 0) {
            throw new InvalidObjectException("negative size: " + count);
        }
        CallersStream stream = new CallersStream(in);
        for (int i = 0; i < count; i++) {
            Object element;
            try {
                element = stream.readObject();
            } catch (OptionalDataException e) {
                throw new InvalidObjectException("the size is " + count + ", but the elements end after " + i);
            }
            if (element == null) {
                throw new InvalidObjectException("null element");
            }
            if (!sink.test((E) element)) {
                throw new InvalidObjectException("the size, " + count + ", is above the capacity");
            }
        }
    }

    /**
     * Comes after the writes to fields that would be final if deserialization did not have to set them. Like the end of
     * a constructor, it keeps those writes ahead of any that publishes the object, even by a race.
     */
    public static void freeze() {
        VarHandle.releaseFence();
    }
}
