package io.github.fairsync.stress.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Results as one HTML file that needs no other: the hardware, and each workload's charts and tables. */
public final class Page {
    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>fairsync beside the JDK</title>
            <style>
            body { font: 16px/1.5 system-ui, sans-serif; color: #1c1e21; background: #fff; }
            body { max-width: 1180px; margin: 2em auto; padding: 0 1em; }
            h2 { margin-top: 2em; border-bottom: 1px solid #ddd; }
            h3 { font-size: 1em; margin: 1.5em 0 .4em; }
            img { display: block; width: 100%; max-width: 1100px; margin: 1em 0; }
            nav a { margin-right: .8em; }
            .wide { overflow-x: auto; }
            table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
            th, td { padding: .2em .5em; text-align: right; white-space: nowrap; }
            th:first-child, td:first-child { text-align: left; }
            th { border-bottom: 1px solid #999; }
            tr:nth-child(even) { background: #f4f5f7; }
            </style>
            </head>
            <body>
            <h1>fairsync beside the JDK</h1>
            """;

    private static final String KEY = """
            <p>Each class ran in a JVM of its own, in turn with its peers. <em>Share</em> is the slowest thread's calls
            over the fastest's, so 1 is even. Times run from call to return, unless a workload says otherwise, and
            <em>p50</em> is their median. In a table, <em>unfair</em>, <em>fair</em> and <em>peer</em> are the peers'
            figures for the column to their left. <em>/unfair</em>, <em>/peer</em> and <em>vs peer</em> are ratios to the
            JDK's usual class or the peer named, and <em>/fair</em> and <em>vs fair</em> to its fair class. A peer named
            <em>-locked</em> is the usual class behind a fair ReentrantLock. <em>JDK-fair</em> is a program made of fair
            ReentrantLocks, a fair ArrayBlockingQueue and a ConcurrentHashMap that is locked in that way.</p>
            """;

    private final StringBuilder html = new StringBuilder(HEAD);

    private Page() {}

    /** Writes the page. {@code descriptions} says what happens in a workload, given its name. */
    public static void write(List<Row> rows, Map<String, String> descriptions, Path file) throws IOException {
        Page page = new Page();
        Map<String, List<Row>> workloads =
                Tables.group(rows, row -> row.setting().workload());
        page.addHardware(rows);
        page.html.append(KEY);
        page.addLinks(workloads.keySet());
        for (Picture overview : Charts.overviews(rows).values()) {
            page.add(overview);
        }
        for (Map.Entry<String, List<Row>> workload : workloads.entrySet()) {
            page.addWorkload(workload.getKey(), descriptions.getOrDefault(workload.getKey(), ""), workload.getValue());
        }
        Files.writeString(file, page.html.append("</body>\n</html>\n"));
    }

    private void addHardware(List<Row> rows) {
        Tables.group(rows, Row::machine).forEach((machine, own) -> {
            Set<String> conditions =
                    Tables.group(own, row -> row.setting().conditions()).keySet();
            add(
                    "<p><strong>Hardware:</strong> %s<br><strong>Conditions:</strong> %s</p>",
                    machine.isEmpty() ? "not recorded" : machine, String.join("; ", conditions));
            BusyHost.describe(own).ifPresent(stolen -> add("<p>%s</p>", stolen));
        });
    }

    private void addLinks(Set<String> workloads) {
        add("<nav>");
        workloads.forEach(workload -> add("<a href=\"#%1$s\">%1$s</a>", workload));
        add("</nav>");
    }

    private void addWorkload(String name, String description, List<Row> rows) throws IOException {
        add("<h2 id=\"%1$s\">%1$s</h2>", name);
        if (!description.isEmpty()) {
            add("<p>%s%s.</p>", description.substring(0, 1).toUpperCase(Locale.ROOT), description.substring(1));
        }
        Tables.group(rows, Row::basis).keySet().stream()
                .filter(basis -> !basis.isEmpty())
                .forEach(basis -> add("<p>Figures: %s.</p>", basis));
        Collection<List<Row>> parts =
                Tables.isPaced(rows) ? Tables.group(rows, Row::peer).values() : List.of(rows);
        for (List<Row> part : parts) {
            for (Picture picture : Charts.byName(part).values()) {
                add(picture);
            }
            Tables.byTitle(part, UnaryOperator.identity()).forEach((title, table) -> {
                add("<h3>%s</h3>", title);
                html.append("<div class=\"wide\">").append(table.html()).append("</div>\n");
            });
        }
    }

    private void add(Picture picture) throws IOException {
        add(
                "<img alt=\"%s\" src=\"data:image/png;base64,%s\">",
                picture.title(), Base64.getEncoder().encodeToString(picture.png()));
    }

    /** Adds a line of markup, with texts escaped into its places. */
    private void add(String markup, String... texts) {
        html.append(markup.formatted(Stream.of(texts).map(Html::escape).toArray()))
                .append('\n');
    }
}
