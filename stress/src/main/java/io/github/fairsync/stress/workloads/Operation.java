package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.subjects.Permits;
import java.io.IOException;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.locks.Lock;

/** What one thread does again and again. It writes nothing shared but what the workload prescribes. */
interface Operation {
    /** The element of every queue, so that only the subject allocates. */
    Object ELEMENT = "element";

    /** Makes this thread's call number {@code call}, counting from 0. */
    void call(long call) throws InterruptedException, IOException;

    /** Whether that call's time is among those that a paced workload reports. */
    default boolean isTimed(long call) {
        return true;
    }

    /** Offers and polls in turn. Some peers report a false full or a false empty, and only a success counts. */
    @SuppressWarnings("ThreadPriorityCheck") // the thread that causes the false answer may be descheduled
    static Operation pairs(Queue<Object> queue) {
        return call -> {
            if ((call & 1) == 0) {
                while (!queue.offer(ELEMENT)) {
                    Thread.yield();
                }
            } else {
                while (queue.poll() == null) {
                    Thread.yield();
                }
            }
        };
    }

    /** Increments the middle of {@code counter}, so that the rest pads it. */
    static Operation increment(Lock lock, long[] counter) {
        return call -> {
            lock.lock();
            try {
                counter[counter.length / 2]++;
            } finally {
                lock.unlock();
            }
        };
    }

    /** Holds a permit for {@code rounds} of thinking. */
    static Operation hold(Permits permits, int rounds) {
        return call -> {
            permits.acquire().run();
            Pace.work(call, rounds);
            permits.release().run();
        };
    }

    /** Puts one time in ten and otherwise gets, on keys in an order that differs from thread to thread. */
    static Operation getOrPut(ConcurrentMap<Object, Object> map, Object[] keys, int thread) {
        return call -> {
            long random = random(thread, call);
            Object key = keys[below(keys.length, random)];
            if (((random & 0xFFFF) * 10) >>> 16 == 0) {
                // A new value each time: a map may skip the write when the value is the one it has.
                map.put(key, new Object());
            } else if (map.get(key) == null) {
                throw new IllegalStateException("the map lost key " + key);
            }
        };
    }

    /** Adds one time in four, removes as often, and otherwise looks, so the set stays about half full. */
    static Operation addRemoveOrLook(Set<Integer> set, Integer[] elements, int thread) {
        return call -> {
            long random = random(thread, call);
            Integer element = elements[below(elements.length, random)];
            boolean unused = switch ((int) random & 3) {
                case 0 -> set.add(element);
                case 1 -> set.remove(element);
                default -> set.contains(element);
            };
        };
    }

    /** Adds 1 to one of a few counters. */
    static Operation merge(ConcurrentMap<Object, Object> map, Object[] keys, int thread) {
        return call -> map.merge(keys[below(keys.length, random(thread, call))], 1L, (sum, one) -> (Long) sum + 1);
    }

    /** Returns a number from 0 to {@code limit - 1}, made from the upper half of {@code random}. */
    static int below(int limit, long random) {
        return (int) (((random >>> 32) * limit) >>> 32);
    }

    /** Returns random bits, which are the same in every run. */
    static long random(int thread, long call) {
        long mixed = (((long) thread << 40) + call) * 0x9E3779B97F4A7C15L;
        mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
        return mixed ^ (mixed >>> 32);
    }
}
