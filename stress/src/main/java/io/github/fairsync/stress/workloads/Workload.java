package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.subjects.PacedSubjects;
import io.github.fairsync.stress.subjects.ProgramSubjects;
import io.github.fairsync.stress.subjects.Subject;
import io.github.fairsync.stress.subjects.Subjects;
import io.github.fairsync.stress.subjects.TenantSubjects;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What each workload is called, and the subjects and sizes that it runs with. {@link Trial} carries it out. */
public enum Workload {
    PAIRS("offer, think, poll, think", "1", "2", "8", "64"),
    LOCK("lock, increment, unlock, think", "1", "2", "8", "64"),
    HANDOFF("producers put; consumers take and think twice as long; capacity 1,024", "1x1", "4x4", "32x4", "4x32"),
    SEMAPHORE("acquire one of 4 permits, think, release, think", "64"),
    PLENTY("acquire one of a million permits, think, release, think", "1", "50"),
    FUTURES("ask for a permit behind 1,000 waiting futures, think, release one to the oldest, think", "1", "2", "50"),
    MAP("90% get, 10% put, think", "1", "2", "8", "64"),
    MAP_SIZE("map on one thread, from a thousand keys to ten million", "1"),
    MAP_COLLISIONS("map on one thread, with string keys that all have one hash code", "1"),
    MERGE("add 1 to one of 16 counters with merge, think", "1", "2", "8", "64"),
    SET("25% add, 25% remove, 50% contains on a small sorted set, think", "1", "64"),
    SLOW_UPDATER("one thread's update function takes 30 us, the other's no time", "2"),
    VIRTUAL("each virtual thread runs 500 rounds of pairs or lock, and ends", "2000"),
    JETTY("clients on loopback send requests to embedded Jetty, whose pool runs on the subject", "64"),
    MEMORY("heap retained when new, when used and holding 3 elements, and for each element, the elements apart", "1"),

    // These have a calibrated pace, and their points are in Points.
    PACED("call, then work; a call is an offer and a poll, an acquisition and its release, an update or a put"),
    QUIET("beside paced, 8 threads call once a millisecond, alone or inside one monitor; the times are theirs"),
    CONNECTIONS("take a permit, sleep, give it back"),
    REQUESTS("a virtual thread for each request makes 20 calls and ends; times run from its creation to its end"),
    BURSTS("every 10 ms each submitter gives a pool a burst of tasks; times run from submit to start"),
    TENANTS("one tenant floods a pool and 8 send a task every millisecond; the times are theirs, from submit to start"),
    TENANTS_HTTP("tenants, as clients of embedded Jetty on loopback; times run from request to answer"),
    READERS("take one side of a read-write lock, work, release it, work; the times are those of writes"),
    OCCASIONAL("each thread sleeps, works and makes one call"),

    // In these, tenants hold workers or permits while they sleep.
    COSTS("tenants with quick and slow tasks keep a pool busy; the error is the largest gap between a tenant's part of"
            + " the workers' time and its due by weight, over that due"),
    OVERLOAD("tenants send a pool more tasks than it can run; in time are those that end within 100 ms,"
            + " over what the workers can do"),
    KEYED_PERMITS("the threads of one tenant and 4 of another take a permit, sleep, give it back;"
            + " the times are the waits of the 4"),

    // These are whole programs, and a subject supplies all their structures.
    SERVER("batches of requests arrive at random for a JDK pool, and each uses two locks, a queue and a map;"
            + " speed is in requests, and times run from arrival to completion"),
    SEVERAL("each thread serves one request of server after another; speed and times are those of requests"),
    STRIPES("hold one of 16 locks, work"),
    NESTED("offer and poll, one time in ten while holding a lock, work"),
    FUNNEL("producers offer and work, and one thread drains the queue every 200 us; the figures are the producers'"),
    MIXED("offer and poll, work, beside 4 threads that only compute; the figures are the callers'");

    private final String description;
    private final String threads;

    Workload(String description, String... threads) {
        this.description = description;
        this.threads = String.join(",", threads);
    }

    public static Workload named(String name) {
        return Arrays.stream(values())
                .filter(workload -> workload.toString().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no workload is called '" + name + "'; there are "
                        + Arrays.stream(values()).map(Workload::toString).collect(Collectors.joining(", "))));
    }

    public String description() {
        return description;
    }

    public List<? extends Subject<?>> subjects() {
        return switch (this) {
            case PAIRS -> Subjects.queues();
            case LOCK -> Subjects.locks();
            case HANDOFF -> Subjects.blockingQueues();
            case SEMAPHORE -> Subjects.semaphores();
            case PLENTY -> Subjects.plentifulSemaphores();
            case FUTURES -> Subjects.asyncSemaphores();
            case MAP, MAP_SIZE, MAP_COLLISIONS, MERGE -> Subjects.maps();
            case SET -> Subjects.sets();
            case SLOW_UPDATER -> Subjects.updaters();
            case VIRTUAL ->
                Stream.<Subject<?>>concat(Subjects.queues().stream(), Subjects.locks().stream())
                        .toList();
            case JETTY -> Subjects.jobQueues();
            case MEMORY -> Subjects.containers();
            case PACED, QUIET, REQUESTS, OCCASIONAL -> PacedSubjects.callees();
            case CONNECTIONS -> PacedSubjects.semaphores();
            case BURSTS -> PacedSubjects.pools();
            case TENANTS -> PacedSubjects.tenantPools();
            case TENANTS_HTTP -> PacedSubjects.keyedPools();
            case READERS -> PacedSubjects.readWriteLocks();
            case COSTS -> TenantSubjects.sharingPools();
            case OVERLOAD -> TenantSubjects.overloadedPools();
            case KEYED_PERMITS -> TenantSubjects.semaphores();
            case SERVER, SEVERAL, STRIPES, NESTED, FUNNEL, MIXED -> ProgramSubjects.parts();
        };
    }

    /** Whether a subject runs when none is named. The costly workloads keep to the main ones and their peers. */
    public boolean runsByDefault(Subject<?> subject) {
        return switch (this) {
            case MAP_SIZE, MAP_COLLISIONS, MERGE -> subject.name().matches("FairMap|ConcurrentHashMap");
            case OCCASIONAL -> subject.name().matches("FairQueue|FairMap");
            case PLENTY -> !subject.name().endsWith("bypass256");
            case VIRTUAL -> subject.isDefault() && subject.name().matches("(FairQueue|FairLock|ReentrantLock).*");
            default -> subject.isDefault();
        };
    }

    /** Returns the sizes to run: those asked for as far as they apply, or else the usual ones. */
    public List<Shape> shapes(List<Shape> askedThreads, List<Integer> askedKeys, Map<Knob, List<Long>> askedKnobs) {
        if (isPaced()) {
            return Points.of(this, askedThreads, askedKnobs);
        }
        boolean fixed = this == SLOW_UPDATER || this == MEMORY;
        List<Shape> counts = fixed || askedThreads.isEmpty()
                ? Arrays.stream(threads.split(",")).map(Shape::parse).toList()
                : askedThreads;
        List<Shape> shapes = new ArrayList<>();
        for (Shape count : counts) {
            if (this == HANDOFF) {
                int half = Math.max(1, count.threads() / 2);
                shapes.add(count.consumers() > 0 ? count : new Shape(half, half, 0));
            } else if (count.consumers() == 0) {
                keys(askedKeys).forEach(keys -> shapes.add(count.withKeys(keys)));
            }
        }
        return shapes.stream().distinct().toList();
    }

    private List<Integer> keys(List<Integer> asked) {
        List<Integer> usual = switch (this) {
            case MAP, MEMORY -> List.of(100_000);
            case MAP_SIZE -> List.of(1_000, 100_000, 1_000_000, 10_000_000);
            case MAP_COLLISIONS -> List.of(10_000);
            case MERGE -> List.of(16);
            case SET -> List.of(64);
            default -> List.of();
        };
        if (usual.isEmpty()) {
            return List.of(0);
        }
        return asked.isEmpty() ? usual : asked;
    }

    /** Returns the oldest Java that can run this. */
    public int minimumJava() {
        return usesVirtualThreads() ? 21 : 17;
    }

    /** Returns what to tell a user whose Java is older. */
    public String javaNeeded() {
        return this + " needs Java " + minimumJava() + " or later; name one with --jvm";
    }

    /** Whether its subjects are pools, so that its threads may be given as submitters by workers. */
    boolean usesPools() {
        return EnumSet.of(BURSTS, TENANTS, TENANTS_HTTP, COSTS, OVERLOAD).contains(this);
    }

    /** Whether its times are those of sleeps, so that the speed of the code hardly matters. */
    boolean onlySleeps() {
        return this == COSTS || this == OVERLOAD || this == KEYED_PERMITS;
    }

    /** Whether its threads use the structures of a whole program. */
    public boolean isProgram() {
        return EnumSet.range(SERVER, MIXED).contains(this);
    }

    boolean usesVirtualThreads() {
        return this == VIRTUAL || this == REQUESTS;
    }

    /** Whether its work is calibrated. Such a workload runs only when named, and one JVM goes through all its points. */
    public boolean isPaced() {
        return threads.isEmpty();
    }

    /** Whether one run is enough, because every run gives the same figures. */
    public boolean isExact() {
        return this == MEMORY;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
