package io.github.fairsync.stress.check;

import io.github.fairsync.core.classic.lock.Peterson;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;

/** Locks that are wrong on purpose. The first four are Herlihy and Shavit's. */
final class FlawedLocks {
    private FlawedLocks() {}

    private record Code(ObjIntConsumer<Waiting> entry, IntConsumer leaving) implements Protocol {
        @Override
        public long enter(int me, Waiting waiting) {
            waiting.endDoorway();
            entry.accept(waiting, me);
            return NO_NOTE;
        }

        @Override
        public void exit(int me, long note) {
            leaving.accept(me);
        }
    }

    static Protocol lockOne(Memory memory) {
        Register[] flag = memory.registers("flag", 2, 0);
        return new Code(
                (waiting, me) -> {
                    flag[me].write(1);
                    waiting.await(() -> flag[1 - me].read() == 0);
                },
                me -> flag[me].write(0));
    }

    /** The printed exit is empty. A read stands in for it, because leaving must take a step. */
    static Protocol lockTwo(Memory memory) {
        Register victim = memory.register("victim", 0);
        return new Code(
                (waiting, me) -> {
                    victim.write(me);
                    waiting.await(() -> victim.read() != me);
                },
                me -> victim.read());
    }

    static Protocol flaky(Memory memory) {
        Register turn = memory.register("turn", 0);
        Register busy = memory.register("busy", 0);
        return new Code(
                (waiting, me) -> waiting.await(() -> {
                    waiting.await(() -> {
                        turn.write(me);
                        return busy.read() == 0;
                    });
                    busy.write(1);
                    return turn.read() == me;
                }),
                me -> busy.write(0));
    }

    static Protocol fastPath(Memory memory) {
        Protocol slowPath = new Peterson(memory);
        Register arrived = memory.register("arrived", 0);
        Register holder = memory.register("holder", -1);
        return new Code(
                (waiting, me) -> {
                    arrived.write(me);
                    waiting.await(() -> holder.read() == -1);
                    holder.write(me);
                    if (arrived.read() != me) {
                        slowPath.enter(me, waiting);
                    }
                },
                me -> {
                    holder.write(-1);
                    slowPath.exit(me, Protocol.NO_NOTE);
                });
    }

    /** Aravind's BLRU for two threads, except that a waiter reads its own timestamp only once. */
    static Protocol boundedLruWithCachedTimestamp(Memory memory) {
        return boundedLru(memory, true);
    }

    /** Aravind's BLRU for two threads, with no rule for equal timestamps. It is right unless a thread fails. */
    static Protocol boundedLruAsPrinted(Memory memory) {
        return boundedLru(memory, false);
    }

    private static Protocol boundedLru(Memory memory, boolean cached) {
        Register[] competing = memory.registers("competing", 2, 0);
        Register[] stage = memory.registers("stage", 2, 0);
        Register[] timestamp = {memory.register("timestamp", 1), memory.register("timestamp", 2)};
        return new Code(
                (waiting, me) -> {
                    competing[me].write(1);
                    long first = cached ? timestamp[me].read() : 0;
                    waiting.await(() -> {
                        stage[me].write(0);
                        waiting.await(() -> competing[1 - me].read() == 0
                                || timestamp[1 - me].read() > (cached ? first : timestamp[me].read()));
                        stage[me].write(1);
                        return stage[1 - me].read() == 0;
                    });
                },
                me -> {
                    long next = Math.max(timestamp[0].read(), timestamp[1].read()) + 1;
                    timestamp[me].write(next);
                    if (next >= 4) {
                        timestamp[0].write(1);
                        timestamp[1].write(2);
                    }
                    stage[me].write(0);
                    competing[me].write(0);
                });
    }
}
