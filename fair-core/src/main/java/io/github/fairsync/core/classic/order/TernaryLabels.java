package io.github.fairsync.core.classic.order;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Register;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The sequential timestamp system T<sup>n</sup>, section 3.7 of Herlihy and Shavit, <cite>Mutual Exclusion</cite>. A label
 * is n - 1 ternary digits. The first digit that differs decides: 1 is later than 0, 2 than 1, and 0 than 2. Under any
 * prefix the labels use at most two of the three digits, so they never form a cycle. Overlapping moves break that.
 */
public final class TernaryLabels {
    private final Register[] labels;
    /** The place value of the first digit; 0 if labels have no digit. */
    private final long firstPlace;

    /** Starts as if every holder had moved once, in order. */
    public TernaryLabels(Memory memory, int holders) {
        long size = 1;
        for (int digit = 1; digit < holders; digit++) {
            size *= 3;
        }
        firstPlace = size / 3;
        long[] initial = new long[holders];
        for (int holder = 1; holder < holders; holder++) {
            initial[holder] = above(Arrays.copyOf(initial, holder), firstPlace, holders - 1);
        }
        labels = Arrays.stream(initial)
                .mapToObj(label -> memory.register("label", label))
                .toArray(Register[]::new);
    }

    public long[] scan() {
        return Arrays.stream(labels).mapToLong(Register::read).toArray();
    }

    /** Gives a holder a label later than all the others, and returns it. */
    public long move(int me) {
        long[] others = IntStream.range(0, labels.length)
                .filter(holder -> holder != me)
                .mapToLong(holder -> labels[holder].read())
                .toArray();
        long label = above(others, firstPlace, labels.length - 1);
        labels[me].write(label);
        return label;
    }

    /** Chooses the last {@code digits} digits of a label above others that share the digits before those. */
    private static long above(long[] others, long place, int digits) {
        if (others.length == 0 || digits == 0) {
            return 0;
        }
        long some = digit(others[0], place);
        boolean beaten = Arrays.stream(others).anyMatch(label -> digit(label, place) == after(some));
        long top = beaten ? after(some) : some;
        long[] inTop = Arrays.stream(others)
                .filter(label -> digit(label, place) == top)
                .toArray();
        boolean full = inTop.length >= digits;
        return full ? after(top) * place : top * place + above(inTop, place / 3, digits - 1);
    }

    public boolean isLater(long label, long other) {
        for (long place = firstPlace; place > 0; place /= 3) {
            if (digit(label, place) != digit(other, place)) {
                return digit(label, place) == after(digit(other, place));
            }
        }
        return false;
    }

    /** Returns 3<sup>n - 1</sup>. */
    public long labelCount() {
        return Math.max(1, 3 * firstPlace);
    }

    private static long digit(long label, long place) {
        return label / place % 3;
    }

    private static long after(long digit) {
        return (digit + 1) % 3;
    }
}
