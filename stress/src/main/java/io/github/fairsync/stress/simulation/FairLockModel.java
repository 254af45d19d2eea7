package io.github.fairsync.stress.simulation;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A strict {@code FairLock} round one counter. The lock is freed, not handed over, and only the first in line tries for
 * it. A waiter spins and then parks, or parks at once if the one ahead has.
 */
final class FairLockModel implements Structure {
    /** The accesses in a call by a lone thread. */
    static final int ACCESSES = 5;

    private static final int DROWSY = Integer.MAX_VALUE;

    private final CongestionModel congestion;
    private final long transfer;
    private final CacheLine state;

    /** The head and the tail of the line. */
    private final CacheLine ends;

    private final CacheLine counter;
    private final Deque<Place> line = new ArrayDeque<>();
    private boolean locked;

    FairLockModel(Machine machine, CongestionModel congestion) {
        this.congestion = congestion;
        transfer = machine.coreCount() > 1 ? machine.costs.of(Cost.TRANSFER) : 0;
        state = machine.newLine();
        ends = machine.newLine();
        counter = machine.newLine();
    }

    @Override
    public void call(Strand thread, Runnable then) {
        Runnable inside = () -> thread.write(counter, () -> release(thread, then));
        thread.read(
                state,
                () -> thread.read(ends, () -> {
                    if (locked || !line.isEmpty()) {
                        join(thread, inside);
                    } else {
                        thread.write(state, () -> {
                            if (take()) {
                                inside.run();
                            } else {
                                join(thread, inside);
                            }
                        });
                    }
                }));
    }

    private boolean take() {
        boolean free = !locked;
        locked = true;
        return free;
    }

    private void join(Strand thread, Runnable then) {
        thread.write(ends, () -> {
            Place place = new Place(thread, line.peekLast());
            line.add(place);
            thread.work(transfer, () -> await(place, then)); // it links itself to the one ahead
        });
    }

    private void await(Place place, Runnable then) {
        Strand thread = place.thread;
        if (!mayTake(place)) {
            pause(place, then);
            return;
        }
        thread.write(state, () -> {
            if (take()) {
                thread.asleep = false;
                thread.write(ends, () -> leaveLine(then));
            } else {
                pause(place, then);
            }
        });
    }

    private boolean mayTake(Place place) {
        return line.peek() == place && !locked;
    }

    private void pause(Place place, Runnable then) {
        Strand thread = place.thread;
        Place ahead = place.ahead;
        if ((ahead == null || ahead.spun != DROWSY) && (place.woken || congestion.spinsOn(place.spun))) {
            place.woken = false;
            place.spun += CongestionModel.SPINS;
            thread.spin(ahead == null ? state : ends, CongestionModel.SPINS, () -> await(place, then));
        } else {
            place.spun = DROWSY;
            congestion.sleep(thread, () -> {
                place.spun = CongestionModel.LONG_SPINS - CongestionModel.SPINS;
                place.woken = true;
                thread.read(state, () -> await(place, then));
            });
        }
    }

    private void leaveLine(Runnable then) {
        line.remove();
        Place first = line.peek();
        if (first != null) {
            first.ahead = null;
            first.thread.nudge();
        }
        then.run();
    }

    private void release(Strand thread, Runnable then) {
        thread.write(state, () -> {
            locked = false;
            Place first = line.peek();
            if (first == null) {
                congestion.afterCall(thread, then);
                return;
            }
            first.thread.nudge();
            List<Place> woken = line.stream().limit(congestion.wakeUpsAtOnce()).toList();
            wake(thread, woken.iterator(), () -> congestion.afterCall(thread, then));
        });
    }

    private void wake(Strand thread, Iterator<Place> places, Runnable then) {
        if (places.hasNext()) {
            thread.work(transfer, () -> thread.wake(places.next().thread, () -> wake(thread, places, then)));
        } else {
            then.run();
        }
    }

    private static final class Place {
        final Strand thread;

        @Nullable
        Place ahead;

        int spun;

        /** Whether it has yet to make the short spin that follows a sleep. */
        boolean woken;

        Place(Strand thread, @Nullable Place ahead) {
            this.thread = thread;
            this.ahead = ahead;
        }
    }
}
