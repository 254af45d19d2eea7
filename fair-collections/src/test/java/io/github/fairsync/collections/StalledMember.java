package io.github.fairsync.collections;

import io.github.fairsync.core.Ring;
import io.github.fairsync.testing.Actor;
import java.util.concurrent.atomic.AtomicInteger;

/** The controlled schedule for a bound: one member stays in a ring while a rival calls as often as it can. */
final class StalledMember {
    static final int CALLS = 10;

    private StalledMember() {}

    /** Returns how many calls the rival finished before it had to wait. It finishes the rest afterwards. */
    static int callsPast(Ring ring, Runnable call) {
        AtomicInteger calls = new AtomicInteger();
        ring.enter();
        Actor<Void> rival = Actor.run(() -> {
            for (; calls.get() < CALLS; calls.incrementAndGet()) {
                call.run();
            }
        });
        rival.awaitParked();
        int passed = calls.get();
        ring.exit();
        rival.join();
        return passed;
    }
}
