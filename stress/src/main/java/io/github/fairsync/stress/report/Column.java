package io.github.fairsync.stress.report;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** A heading, and how to get the cell under it from a row. */
record Column(String heading, Function<Row, String> cell) {
    /** Returns a column of numbers, whose cell is empty where the figure is NaN. */
    static Column of(String heading, ToDoubleFunction<Row> figure, DoubleFunction<String> format) {
        return new Column(heading, row -> {
            double value = figure.applyAsDouble(row);
            return Double.isNaN(value) ? "" : format.apply(value);
        });
    }

    /** Returns a table of those columns that have something in them. */
    static Table table(List<Column> columns, List<Row> rows) {
        List<Column> filled = columns.stream()
                .filter(column -> !rows.stream().map(column.cell).allMatch(String::isEmpty))
                .toList();
        Table table = new Table(filled.stream().map(Column::heading).toList());
        for (Row row : rows) {
            table.add(filled.stream().map(column -> column.cell.apply(row)).toList());
        }
        return table;
    }
}
