package io.github.fairsync.core.classic;

/**
 * One-shot choice of a leader from reads and writes alone: {@link Consensus} on the callers' identities.
 *
 * <pre>{@code
 * Election election = new Election(4);
 * if (election.elect()) {
 *     System.out.println("this thread leads");
 * }
 * }</pre>
 *
 * <p>Exactly one call wins, even if one thread makes several. It is starvation-free and 2-waiting. Unlike a test-and-set it is not wait-free, so a
 * caller that stalls can hold up the others.
 */
public final class Election {
    private final Consensus<Object> leader;

    /**
     * Creates an election with no leader yet.
     *
     * @param threads the most calls that may be in progress at once
     * @throws IllegalArgumentException if {@code threads} is not from 1 to 65,536
     */
    public Election(int threads) {
        leader = new Consensus<>(threads);
    }

    /**
     * Stands for election and waits for the outcome.
     *
     * @return whether this call is the one that wins
     * @throws IllegalStateException if the stated number of calls are already in progress
     */
    public boolean elect() {
        Object candidate = new Object();
        return leader.decide(candidate) == candidate;
    }
}
