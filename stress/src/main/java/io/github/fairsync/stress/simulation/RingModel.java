package io.github.fairsync.stress.simulation;

import io.github.fairsync.core.internal.ring.RingWord;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** A strict ring: the library's own transitions, with a model of the spinning and parking between them. */
final class RingModel {
    /** The accesses in a passage by a lone thread. */
    static final int ACCESSES = 2;

    private final CacheLine line;
    private final long transfer;
    private final CongestionModel congestion;

    private List<Strand> waiting = new ArrayList<>();
    private long word;

    RingModel(Machine machine, CacheLine line, CongestionModel congestion) {
        this.line = line;
        transfer = machine.coreCount() > 1 ? machine.costs.of(Cost.TRANSFER) : 0;
        this.congestion = congestion;
    }

    void enter(Strand thread, Runnable then) {
        thread.write(line, () -> {
            long seen = word;
            word += RingWord.ARRIVAL;
            if (!RingWord.isEnabled(word, seen)) {
                waiting.add(thread);
            }
            await(thread, seen, 0, then);
        });
    }

    private void await(Strand thread, long seen, int spun, Runnable then) {
        if (RingWord.isEnabled(word, seen)) {
            thread.asleep = false;
            then.run();
        } else if (!congestion.hasSleepers() && congestion.spinsOn(spun)) {
            thread.spin(line, CongestionModel.SPINS, () -> await(thread, seen, spun + CongestionModel.SPINS, then));
        } else {
            congestion.sleep(thread, () -> thread.read(line, () -> await(thread, seen, Integer.MAX_VALUE, then)));
        }
    }

    /** Exits, and ends the call. The first compare-and-set guesses that the thread is alone. */
    void exit(Strand thread, Runnable then) {
        thread.write(line, () -> tryExit(thread, RingWord.ARRIVAL, then));
    }

    private void retryExit(Strand thread, Runnable then) {
        thread.read(line, () -> {
            long before = word;
            thread.write(line, () -> tryExit(thread, before, then));
        });
    }

    private void tryExit(Strand thread, long before, Runnable then) {
        if (word != before) {
            retryExit(thread, then);
            return;
        }
        word = RingWord.afterExit(before, 1);
        if (!RingWord.enablesWaiters(before, word) || waiting.isEmpty()) {
            congestion.afterCall(thread, then);
            return;
        }
        List<Strand> enabled = waiting;
        waiting = new ArrayList<>();
        enabled.forEach(Strand::nudge);
        enabled.removeIf(other -> !other.asleep);
        wake(thread, enabled.iterator(), () -> congestion.afterCall(thread, then));
    }

    private void wake(Strand thread, Iterator<Strand> sleepers, Runnable then) {
        if (sleepers.hasNext()) {
            thread.work(transfer, () -> thread.wake(sleepers.next(), () -> wake(thread, sleepers, then)));
        } else {
            then.run();
        }
    }
}
