package io.github.fairsync.core.internal.roster;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;

/** Threads that call a roster on a simulated clock. They take the cores in time slices, and never collide. */
final class Team {
    static final long MILLISECOND = 1_000_000;

    final Roster roster;
    final List<Member> members = new ArrayList<>();
    int cores;
    long wakeUp;
    long now;

    private final PriorityQueue<Member> running = new PriorityQueue<>(Comparator.comparingLong(member -> member.due));
    private final Queue<Member> ready = new ArrayDeque<>();
    private final PriorityQueue<Member> blocked = new PriorityQueue<>(running.comparator());
    private final SplittableRandom random = new SplittableRandom(1);
    private long nextTick;

    Team(int cores, long maxPause) {
        this.cores = cores;
        roster = new Roster(maxPause, Callers.PLAIN, 2, 0);
    }

    /** Adds threads that work for {@code gap} between calls. */
    List<Member> add(int count, long gap) {
        List<Member> added = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Member member = new Member(gap);
            added.add(member);
            ready.add(member);
        }
        members.addAll(added);
        return added;
    }

    /** Adds threads that serve requests: each makes so many calls, and then blocks for a random time. */
    List<Member> addServers(int count, long gap, int calls, long meanIdle) {
        List<Member> added = add(count, gap);
        for (Member member : added) {
            member.callsInRequest = calls;
            member.meanIdle = meanIdle;
            ready.remove(member);
            block(member);
        }
        return added;
    }

    private void block(Member member) {
        member.due = now + (long) (member.meanIdle * random.nextExponential());
        blocked.add(member);
    }

    /** Runs for a time, and leaves in each member the figures of that time alone. */
    void run(long time) {
        members.forEach(Member::reset);
        for (long end = now + time; now < end; ) {
            dispatch();
            long nextCall = running.isEmpty() ? Long.MAX_VALUE : running.peek().due;
            if (!blocked.isEmpty() && blocked.peek().due <= Math.min(nextCall, nextTick)) {
                now = blocked.peek().due;
                ready.add(blocked.poll());
            } else if (nextCall > nextTick) {
                now = nextTick;
                nextTick += roster.tick();
                roster.advance(now);
                recall();
            } else {
                call(running.poll());
            }
        }
    }

    long calls() {
        return members.stream().mapToLong(member -> member.calls).sum();
    }

    long longestPause() {
        return members.stream().mapToLong(member -> member.longestPause).max().orElseThrow();
    }

    static double share(List<Member> members) {
        var calls = members.stream().mapToLong(member -> member.calls).summaryStatistics();
        return (double) calls.getMin() / calls.getMax();
    }

    private void call(Member member) {
        now = member.due;
        if (member.gone) {
            return;
        }
        member.calls++;
        if (member.account.countCall()) {
            if (roster.look(member.account, now)) {
                roster.advance(now);
                boolean aside = roster.stepsAside(member.account, now, false);
                if (aside) {
                    member.pauses++;
                    roster.add(new Stay(member, now));
                }
                recall();
                if (aside) {
                    return;
                }
            }
            member.account.endLook();
        }
        if (member.callsInRequest > 0 && member.calls % member.callsInRequest == 0) {
            block(member);
        } else if (member.sliceEnd > now && running.size() < cores) {
            member.due = now + member.gap;
            running.add(member);
        } else {
            ready.add(member);
        }
    }

    private void recall() {
        for (Pause pause = roster.recall(now, false); pause != null; pause = roster.recall(now, false)) {
            Member member = ((Stay) pause).member;
            member.longestPause = Math.max(member.longestPause, now - pause.start);
            member.paused += now - pause.start;
            member.ended = pause;
            ready.add(member);
        }
    }

    private void dispatch() {
        while (running.size() < cores && !ready.isEmpty()) {
            Member member = ready.remove();
            long start = member.ended == null ? now : now + wakeUp;
            if (member.ended != null) {
                roster.resume(member.account, member.ended, start);
                member.account.endLook();
                member.ended = null;
            }
            member.sliceEnd = now + 3 * MILLISECOND;
            member.due = start + member.gap;
            running.add(member);
        }
    }

    final class Member {
        final Account account = new Account(now);
        final long gap;
        boolean gone;
        Pause ended;
        int callsInRequest;
        long meanIdle;
        long paused;
        long due;
        long sliceEnd;
        long calls;
        long pauses;
        long longestPause;

        Member(long gap) {
            this.gap = gap;
        }

        void reset() {
            calls = 0;
            pauses = 0;
            paused = 0;
            longestPause = 0;
        }
    }

    /** It has no timer, so only the roster can keep the limit. */
    private static final class Stay extends Pause {
        final Member member;

        Stay(Member member, long now) {
            super(now, false);
            this.member = member;
        }
    }
}
