package io.github.fairsync.stress.report;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Cells in aligned columns: the first column to the left, and the others, which hold numbers, to the right. */
public final class Table {
    private final List<List<String>> lines = new ArrayList<>();

    public Table(List<String> headings) {
        lines.add(headings);
    }

    public void add(List<String> cells) {
        lines.add(cells);
    }

    public String text() {
        StringBuilder text = new StringBuilder();
        for (List<String> line : lines) {
            text.append(aligned(line, new StringJoiner("  ", "  ", "")).stripTrailing())
                    .append(System.lineSeparator());
        }
        return text.toString();
    }

    String markdown() {
        StringJoiner markdown = new StringJoiner(System.lineSeparator(), "", System.lineSeparator());
        markdown.add("| " + String.join(" | ", lines.get(0)) + " |");
        markdown.add("|---|" + "--:|".repeat(lines.get(0).size() - 1));
        lines.stream().skip(1).forEach(line -> markdown.add("| " + String.join(" | ", line) + " |"));
        return markdown.toString();
    }

    String html() {
        StringBuilder html = new StringBuilder("<table>\n");
        for (int index = 0; index < lines.size(); index++) {
            String tag = index == 0 ? "th" : "td";
            html.append("<tr>");
            lines.get(index).forEach(cell -> html.append("<" + tag + ">" + Html.escape(cell) + "</" + tag + ">"));
            html.append("</tr>\n");
        }
        return html.append("</table>\n").toString();
    }

    private String aligned(List<String> line, StringJoiner joiner) {
        for (int column = 0; column < line.size(); column++) {
            String cell = line.get(column);
            String padding = " ".repeat(width(column) - cell.length());
            joiner.add(column == 0 ? cell + padding : padding + cell);
        }
        return joiner.toString();
    }

    private int width(int column) {
        return lines.stream().mapToInt(line -> line.get(column).length()).max().orElseThrow();
    }
}
