package io.github.fairsync.stress.soak;

/** A drill of a class that serves only so many threads at a time. */
record Limited(int mostLanes, Drill drill) implements Drill {
    @Override
    public void step(Lane lane) {
        drill.step(lane);
    }

    @Override
    public void audit() throws InterruptedException {
        drill.audit();
    }
}
