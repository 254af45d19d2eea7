package io.github.fairsync.stress.wakeups;

import io.github.fairsync.testing.Actor.Script;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Semaphore;

/** A thread that runs only on cue, and plays in one schedule after another. The cues order all access to its fields. */
final class Player extends Thread {
    private final Semaphore cue = new Semaphore(0);

    /** The thread-local variables that it has used in this schedule. */
    final Set<ThreadLocal<?>> locals = new HashSet<>();

    Stage stage;
    Script script;
    boolean ended;
    int initializers;

    // What the rewritten code sees of parking and interrupts.
    boolean parked;
    boolean permit;
    boolean interruptPending;
    long deadline;
    long alarm;
    int timeOuts;
    Object blocker;

    Player(int number) {
        super("thread " + number);
        setDaemon(true);
    }

    void cast(Stage stage, Script script) {
        this.stage = stage;
        this.script = script;
        locals.clear();
        ended = false;
        parked = false;
        permit = false;
        timeOuts = 0;
        alarm = Long.MAX_VALUE;
        interruptPending = false;
    }

    void cue() {
        cue.release();
    }

    void awaitCue() {
        cue.acquireUninterruptibly();
    }

    void dismiss() {
        stage = null;
        cue();
    }

    /** Whether it can go on without time passing. */
    boolean isReady() {
        return !ended && (!parked || permit || interruptPending);
    }

    boolean canTimeOut() {
        return !ended && parked && deadline != Long.MAX_VALUE;
    }

    @Override
    public void run() {
        for (awaitCue(); stage != null; awaitCue()) {
            stage.play(this);
        }
    }
}
