package io.github.fairsync.stress.check;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds checks by what a user types. */
public final class Catalogue {
    /** The most threads of a search. Few searches can finish with so many. */
    public static final int MOST_THREADS = 8;

    private final List<Integer> threads;

    /**
     * Lists the checks for some numbers of threads, or for the usual ones if none is given.
     *
     * @throws IllegalArgumentException if a number is out of range
     */
    public Catalogue(List<Integer> threads) {
        for (int count : threads) {
            if (count < 2 || count > MOST_THREADS) {
                throw new IllegalArgumentException("--threads must be from 2 to " + MOST_THREADS + ", but is " + count);
            }
        }
        this.threads = threads.stream().distinct().toList();
    }

    /** Prints every name. */
    public void list(PrintWriter out) {
        shipped().map(Check::algorithm).distinct().forEach(out::println);
        out.println();
        out.println("These are wrong, and run only when named, to show the schedules that refute them:");
        flawed().map(Check::algorithm).distinct().forEach(out::println);
        out.flush();
    }

    /**
     * Returns a report on what the words select, or on all the shipped algorithms if there are none.
     *
     * @throws IllegalArgumentException if a word selects nothing
     */
    public Report select(List<String> words) {
        if (words.isEmpty()) {
            return new Report(shipped().toList());
        }
        // A name with spaces that was typed without quotes arrives as several words.
        List<Check> found = named(String.join(" ", words));
        if (found.isEmpty()) {
            Map<String, Check> distinct = new LinkedHashMap<>();
            words.forEach(word -> matching(word).forEach(check -> distinct.putIfAbsent(check.toString(), check)));
            found = List.copyOf(distinct.values());
        }
        return new Report(found);
    }

    private List<Check> named(String name) {
        List<Check> found = Stream.concat(shipped(), flawed())
                .filter(check -> check.algorithm().equalsIgnoreCase(name))
                .toList();
        return !found.isEmpty()
                ? found
                : everyCheck()
                        .filter(check -> check.toString().equalsIgnoreCase(name))
                        .toList();
    }

    private List<Check> matching(String word) {
        List<Check> found = named(word);
        if (found.isEmpty()) {
            Predicate<String> pattern = pattern(word).asPredicate();
            found = shipped().filter(check -> pattern.test(check.algorithm())).toList();
        }
        if (found.isEmpty()) {
            String counts = everyCheck()
                    .filter(check -> check.algorithm().equalsIgnoreCase(word))
                    .map(check -> Integer.toString(check.threads()))
                    .collect(Collectors.joining(","));
            throw new IllegalArgumentException(
                    counts.isEmpty()
                            ? "no algorithm matches '" + word + "'; --list prints the names"
                            : "'" + word + "' can be checked only with --threads " + counts);
        }
        return found;
    }

    private static Pattern pattern(String word) {
        try {
            return Pattern.compile(word, Pattern.CASE_INSENSITIVE);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(
                    "'" + word + "' is neither a name nor a regular expression; --list prints the names", e);
        }
    }

    private Stream<Check> shipped() {
        return threads.isEmpty()
                ? Check.usual().stream()
                : threads.stream().flatMap(count -> Check.all(count).stream());
    }

    private Stream<Check> flawed() {
        return (threads.isEmpty() ? Stream.of(2, 3) : threads.stream())
                .flatMap(count -> FlawedChecks.all(count).stream());
    }

    private static Stream<Check> everyCheck() {
        return IntStream.rangeClosed(2, MOST_THREADS)
                .boxed()
                .flatMap(count -> Stream.concat(Check.all(count).stream(), FlawedChecks.all(count).stream()));
    }
}
