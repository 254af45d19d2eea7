package io.github.fairsync.stress.check;

import io.github.fairsync.core.classic.lock.Anderson;
import io.github.fairsync.core.classic.lock.Bakery;
import io.github.fairsync.core.classic.lock.ChenHuang;
import io.github.fairsync.core.classic.lock.Filter;
import io.github.fairsync.core.classic.lock.Lru;
import io.github.fairsync.core.classic.lock.OneBit;
import io.github.fairsync.core.classic.lock.Peterson;
import io.github.fairsync.core.classic.lock.Ringed;
import io.github.fairsync.core.classic.lock.TestAndSet;
import io.github.fairsync.core.classic.lock.Tournament;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.ring.StateRing;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** What the papers claim for their locks. Those that let a waiter give up must keep their claims when it does. */
final class LockChecks {
    static final Bypass FIRST_COME_FIRST_SERVED = new Bypass(0, 1);
    private static final long NO_LIMIT = Long.MAX_VALUE;

    private final List<Check> checks = new ArrayList<>();
    private final int threads;

    private LockChecks(int threads) {
        this.threads = threads;
    }

    static List<Check> all(int threads) {
        LockChecks sized = new LockChecks(threads);
        sized.addUnfairAndRinged();
        sized.addAnderson();
        sized.addChenHuangAndAravind();
        sized.addHerlihyAndShavit();
        return sized.checks;
    }

    private void addUnfairAndRinged() {
        Function<Memory, Protocol> oneBit = memory -> new OneBit(memory, threads);
        Claims unfair = new Claims(Bypass.UNBOUNDED, Progress.DEADLOCK_FREE, 1);
        Claims fair = Claims.fair(RingChecks.RING_BYPASS);
        add("testAndSet", TestAndSet::new, NO_LIMIT, unfair, found -> found.footprint(1, Access.Kind.SWAP));
        addGivingUp("testAndSet", TestAndSet::new, NO_LIMIT, unfair);
        add("oneBit", oneBit, NO_LIMIT, unfair, found -> found.footprint(threads));
        add(
                "fairTestAndSet",
                ringed(TestAndSet::new),
                NO_LIMIT,
                fair,
                found -> found.footprint(threads + 2, Access.Kind.SWAP));
        add("fairOneBit", ringed(oneBit), NO_LIMIT, fair, found -> found.footprint(2 * threads + 1));
    }

    private Function<Memory, Protocol> ringed(Function<Memory, Protocol> lock) {
        return memory -> new Ringed(new StateRing(memory, threads), lock.apply(memory));
    }

    /** The limit keeps the counter finite while minimizing. No real run meets it. */
    private void addAnderson() {
        add(
                "anderson",
                memory -> new Anderson(memory, threads),
                2L * threads,
                Claims.fair(FIRST_COME_FIRST_SERVED),
                found -> found.waiting(threads - 1).footprint(threads + 1, Access.Kind.ADD));
    }

    private void addChenHuangAndAravind() {
        checks.add(new Check("chenHuang", threads, () -> {
            Search search = Search.everySchedule(
                    Model.ofProtocol(threads, ChenHuang::new).minimized());
            return Claims.fair(threads == 2 ? FIRST_COME_FIRST_SERVED : new Bypass(1, 2))
                    .judge(search)
                    .most("bypass in all", 2 * threads - 3, () -> Bypass.inAll(search.graph()))
                    .footprint(2, Access.Kind.SWAP);
        }));
        add(
                "lru",
                memory -> Lru.unbounded(memory, threads),
                threads == 2 ? 12 : 2L * threads + 2,
                Claims.fair(new Bypass(1, 1)),
                found -> found.footprint(3 * threads));
        add(
                "boundedLru",
                memory -> Lru.bounded(memory, threads),
                2L * threads,
                Claims.fair(new Bypass(2, 2)),
                found -> found.footprint(3 * threads));
    }

    private void addHerlihyAndShavit() {
        Claims ordered = Claims.fair(FIRST_COME_FIRST_SERVED);
        // For two threads, Filter and the tournament are Peterson's lock.
        Claims levelled = threads == 2 ? ordered : Claims.fair(Bypass.UNBOUNDED);
        if (threads == 2) {
            addAbortable("peterson", Peterson::new, NO_LIMIT, ordered, 3);
        }
        addAbortable("filter", memory -> new Filter(memory, threads, 1), NO_LIMIT, levelled, 2 * threads - 1);
        Function<Memory, Protocol> bakery = memory -> new Bakery(memory, threads);
        long highestLabel = threads == 2 ? 12 : threads + 2;
        int waiting = threads == 2 ? 1 : threads; // it is n-waiting, and it takes three threads to reach that figure
        add(
                "bakery",
                bakery,
                highestLabel,
                ordered,
                found -> found.waiting(waiting).footprint(2 * threads));
        addGivingUp("bakery", bakery, highestLabel, ordered);
        addAbortable("tournament", memory -> new Tournament(memory, threads), NO_LIMIT, levelled, 3 * (threads - 1));
        Claims twoAtOnce = new Claims(Bypass.UNBOUNDED, Progress.STARVATION_FREE, 2);
        int size = Math.max(3, threads);
        addAbortable("exclusion(n, 2)", memory -> new Filter(memory, size, 2), NO_LIMIT, twoAtOnce, 2 * size - 2);
    }

    private void addAbortable(String name, Function<Memory, Protocol> lock, long limit, Claims claims, int variables) {
        add(name, lock, limit, claims, found -> found.footprint(variables));
        addGivingUp(name, lock, limit, claims);
    }

    private void add(
            String name, Function<Memory, Protocol> lock, long limit, Claims claims, UnaryOperator<Finding> more) {
        checks.add(new Check(name, threads, () -> more.apply(claims.judge(Model.ofProtocol(threads, lock), limit))));
    }

    private void addGivingUp(String name, Function<Memory, Protocol> lock, long limit, Claims claims) {
        checks.add(
                new Check(name + ", giving up", threads, () -> claims.judge(Model.ofGivingUp(threads, lock), limit)));
    }

    /** Progress must survive {@code permits - 1} threads that halt inside. */
    record Claims(Bypass bypass, Progress progress, int permits) {
        static Claims fair(Bypass bypass) {
            return new Claims(bypass, Progress.STARVATION_FREE, 1);
        }

        Finding judge(Model model, long limit) {
            return judge(Search.everySchedule(model.withValuesUpTo(limit).minimized()));
        }

        Finding judge(Search search) {
            return new Finding(search)
                    .bypass(bypass, Bypass.AT_A_LOCK)
                    .progress(progress, permits - 1)
                    .mostInside(permits);
        }
    }
}
