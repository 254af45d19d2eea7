package io.github.fairsync.collections.internal.lanes;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.Stream;

/** The rules of the scheduler in their plainest form: it charges every job at every tick, and searches every key. */
final class ReferenceScheduler {
    private final Map<Object, Account> accounts = new HashMap<>();
    private final Map<Job, Long> deposits = new HashMap<>();
    private final Map<Job, Long> starts = new HashMap<>();
    private final long[] floors = new long[Rules.TOP_PRIORITY + 1];
    private final int[] streaks = new int[Rules.TOP_PRIORITY + 1];
    private long now;
    private long mean;

    int remembered() {
        return accounts.size();
    }

    void advance(long nanos) {
        now += nanos;
        if (accounts.values().stream().anyMatch(Account::isReady)) {
            accounts.values().forEach(account -> account.charge(account.running * nanos));
        }
    }

    void submit(Job job) {
        int priority = job.key.priority();
        Account account = accounts.computeIfAbsent(job.key.value(), key -> new Account(job.key, floors[priority]));
        if (account.isIdle()) {
            in(priority)
                    .filter(other -> !other.isIdle())
                    .min(Comparator.comparingLong(other -> other.time))
                    .ifPresent(this::raiseFloor);
            account.timeWithoutAStart = Math.max(account.time, floors[priority]);
            account.raise(floors[priority] + Math.max(1, Math.min(mean, Scheduler.LONGEST_STEP) / job.key.weight()));
        } else if (account.queue.isEmpty()) {
            account.raise(floors[priority]);
        }
        account.queue.add(job);
    }

    /** The jobs that may start next. There are several only if their keys have the same virtual time. */
    List<Job> candidates() {
        for (int priority = Rules.TOP_PRIORITY; priority >= 0; priority--) {
            List<Account> ready = in(priority).filter(Account::isReady).toList();
            if (!ready.isEmpty() && (streaks[priority] < Scheduler.STREAK || !hasReadyBelow(priority))) {
                long least =
                        ready.stream().mapToLong(account -> account.time).min().orElseThrow();
                return ready.stream()
                        .filter(account -> account.time == least)
                        .map(account -> account.queue.peek())
                        .toList();
            }
        }
        return List.of();
    }

    void start(Job job) {
        Account account = accounts.get(job.key.value());
        int priority = job.key.priority();
        raiseFloor(account);
        accounts.values().removeIf(other -> other.key.priority() == priority && other.isIdle() && !owes(other));
        streaks[priority] = hasReadyBelow(priority) ? streaks[priority] + 1 : 0;
        for (int higher = priority + 1; higher < streaks.length; higher++) {
            streaks[higher] = 0;
        }
        long deposit = Math.max(1, (account.mean == 0 ? mean : account.mean) / job.key.weight());
        deposits.put(job, deposit);
        starts.put(job, now);
        account.time += deposit;
        account.timeWithoutAStart = null;
        account.running++;
        account.queue.remove(job);
    }

    void end(Job job) {
        Account account = accounts.get(job.key.value());
        boolean wasReady = account.isReady();
        long took = now - starts.remove(job);
        account.time -= deposits.remove(job);
        account.running--;
        account.mean = account.mean == 0 ? took : account.mean + (took - account.mean) / Scheduler.SMOOTHING;
        mean = mean == 0 ? took : mean + (took - mean) / Scheduler.SMOOTHING;
        if (!wasReady && account.isReady() && account.time < floors[job.key.priority()]) {
            account.raise(floors[job.key.priority()]);
        }
        forgetIfDone(account);
    }

    void cancel(Job job) {
        Account account = accounts.get(job.key.value());
        account.queue.remove(job);
        if (account.isIdle() && account.timeWithoutAStart != null) {
            account.time = account.timeWithoutAStart;
        }
        forgetIfDone(account);
    }

    private void forgetIfDone(Account account) {
        if (account.isIdle() && !owes(account)) {
            accounts.remove(account.key.value());
        }
        if (in(account.key.priority()).allMatch(Account::isIdle)) {
            accounts.values().removeIf(other -> other.key.priority() == account.key.priority());
        }
    }

    private boolean owes(Account account) {
        return account.time > floors[account.key.priority()] + 1;
    }

    private void raiseFloor(Account account) {
        long deposited = deposits.entrySet().stream()
                .filter(entry -> entry.getKey().key.equals(account.key))
                .mapToLong(Map.Entry::getValue)
                .sum();
        floors[account.key.priority()] = Math.max(floors[account.key.priority()], account.time - deposited);
    }

    private boolean hasReadyBelow(int priority) {
        return accounts.values().stream().anyMatch(account -> account.key.priority() < priority && account.isReady());
    }

    private Stream<Account> in(int priority) {
        return accounts.values().stream().filter(account -> account.key.priority() == priority);
    }

    private static final class Account {
        final Key key;
        final Queue<Job> queue = new ArrayDeque<>();
        int running;
        long time;
        Long timeWithoutAStart;
        long fraction;
        long mean;

        Account(Key key, long time) {
            this.key = key;
            this.time = time;
        }

        boolean isReady() {
            return !queue.isEmpty() && running < key.slots();
        }

        boolean isIdle() {
            return queue.isEmpty() && running == 0;
        }

        void charge(long nanos) {
            time += (fraction + nanos) / key.weight();
            fraction = (fraction + nanos) % key.weight();
        }

        void raise(long least) {
            if (time <= least) {
                time = least;
                fraction = 0;
            }
        }
    }
}
