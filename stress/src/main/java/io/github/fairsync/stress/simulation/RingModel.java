package io.github.fairsync.stress.simulation;

import static io.github.fairsync.core.internal.ring.WordRing.BLOCK;

import io.github.fairsync.core.internal.ring.RingWord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A strict ring: the library's own transitions, with a model of the spinning and parking between them. */
final class RingModel {
    /** The accesses in a passage by a lone thread. */
    static final int ACCESSES = 2;

    private final CacheLine line;
    private final long transfer;
    private final CongestionModel congestion;

    /** The sleepers that each leader has yet to wake. */
    private final Map<Strand, List<Strand>> blocks = new HashMap<>();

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
            if (RingWord.members(seen) > 0) {
                congestion.collided();
            }
            if (!RingWord.isEnabled(word, seen)) {
                waiting.add(thread);
            }
            await(thread, seen, 0, then);
        });
    }

    private void await(Strand thread, long seen, int spun, Runnable then) {
        if (RingWord.isEnabled(word, seen)) {
            thread.asleep = false;
            List<Strand> block = Objects.requireNonNullElse(blocks.remove(thread), List.of());
            wake(thread, block, block.size(), 1, then);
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
        List<Strand> leaders = new ArrayList<>();
        for (int depth = BLOCK; depth <= enabled.size(); depth += BLOCK) {
            Strand leader = enabled.get(depth - 1);
            leaders.add(leader);
            blocks.put(leader, enabled.subList(depth - BLOCK, depth - 1));
        }
        Runnable wakeRest = () -> wake(thread, enabled, enabled.size(), 1, () -> congestion.afterCall(thread, then));
        wake(thread, leaders, leaders.size(), BLOCK, wakeRest);
    }

    /** Wakes the first so many sleepers, latest first as in a stack. The way to each is over so many links. */
    private void wake(Strand thread, List<Strand> sleepers, int count, int links, Runnable then) {
        if (count == 0) {
            then.run();
        } else {
            Runnable rest = () -> wake(thread, sleepers, count - 1, links, then);
            thread.work(links * transfer, () -> thread.wake(sleepers.get(count - 1), rest));
        }
    }
}
