package io.github.fairsync.stress.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Paint;
import java.util.List;
import java.util.Locale;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.labels.ItemLabelAnchor;
import org.jfree.chart.labels.ItemLabelPosition;
import org.jfree.chart.labels.StandardCategoryItemLabelGenerator;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.Plot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.renderer.category.BarRenderer;
import org.jfree.chart.renderer.category.CategoryItemRenderer;
import org.jfree.chart.renderer.category.LineAndShapeRenderer;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.chart.ui.HorizontalAlignment;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.category.DefaultCategoryDataset;

/** The kinds of chart that a picture is made of. */
final class Panels {
    static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);

    static final Color GRID = new Color(0xDDDDDD);

    /** The width of the subjects' names beside a ranking. */
    static final int NAMES = 240;

    private static final List<Metric> PERCENTILES =
            List.of(Metric.P50, Metric.P99, Metric.P99_9, Metric.P99_99, Metric.WORST);

    private Panels() {}

    /** Returns a labelled horizontal bar for each subject of one setting. */
    @SuppressWarnings("serial") // never serialized
    static JFreeChart ranking(List<Row> rows, Metric metric, Palette palette, boolean named) {
        DefaultCategoryDataset data = new DefaultCategoryDataset();
        rows.forEach(row -> data.addValue(row.figures().get(metric), metric, row.subject()));
        BarRenderer bars = flat(new BarRenderer() {
            @Override
            public Paint getItemPaint(int series, int category) {
                return palette.of(data.getColumnKey(category));
            }
        });
        bars.setDefaultItemLabelGenerator(new StandardCategoryItemLabelGenerator(" {2}", new MetricFormat(metric)));
        bars.setMaximumBarWidth(0.28);
        bars.setDefaultItemLabelsVisible(true);
        bars.setDefaultItemLabelFont(TEXT);
        ItemLabelPosition beyond = new ItemLabelPosition(ItemLabelAnchor.OUTSIDE3, TextAnchor.CENTER_LEFT);
        bars.setDefaultPositiveItemLabelPosition(beyond);
        bars.setDefaultNegativeItemLabelPosition(beyond);

        NumberAxis values = new NumberAxis();
        values.setVisible(false);
        double most = rows.stream()
                .mapToDouble(row -> row.figures().getOrDefault(metric, 0.0))
                .reduce(1, Math::max);
        values.setRange(0, 1.35 * most); // room for the label
        CategoryAxis names = new CategoryAxis();
        names.setTickLabelsVisible(named);
        names.setTickMarksVisible(false);
        names.setMaximumCategoryLabelWidthRatio(1);
        JFreeChart chart = chart(title(metric, rows), data, names, values, bars);
        CategoryPlot plot = chart.getCategoryPlot();
        plot.setOrientation(PlotOrientation.HORIZONTAL);
        plot.setRangeGridlinesVisible(false);
        AxisSpace space = new AxisSpace();
        space.setLeft(named ? NAMES : 0);
        plot.setFixedDomainAxisSpace(space);
        chart.getTitle().setHorizontalAlignment(HorizontalAlignment.LEFT);
        chart.getTitle().setPadding(0, space.getLeft() + 6, 4, 0);
        return chart;
    }

    /** Returns a cluster of bars for each number of threads or keys. */
    static JFreeChart bySize(List<Row> rows, Metric metric, Palette palette) {
        boolean byKeys = Tables.group(rows, row -> row.setting().keys()).size() > 1;
        boolean byThreads = Tables.group(rows, row -> row.setting().threads()).size() > 1;
        DefaultCategoryDataset data = new DefaultCategoryDataset();
        for (Row row : rows) {
            String threads = row.setting().threads();
            String keys = String.format(Locale.ROOT, "%,d", row.setting().keys());
            String size = byKeys && byThreads ? threads + " / " + keys : byKeys ? keys : threads;
            data.addValue(row.figures().get(metric), row.subject(), size);
        }
        BarRenderer bars = flat(new BarRenderer());
        bars.setItemMargin(0.02);
        colour(bars, data, palette);
        NumberAxis values = new NumberAxis();
        values.setNumberFormatOverride(new MetricFormat(metric));
        if (metric == Metric.SHARE) {
            values.setRange(0, 1.02);
            values.setTickUnit(new NumberTickUnit(0.2));
        }
        CategoryAxis sizes = new CategoryAxis(byKeys && byThreads ? "threads / keys" : byKeys ? "keys" : "threads");
        sizes.setMaximumCategoryLabelWidthRatio(1.3f);
        return chart(title(metric, rows), data, sizes, values, bars);
    }

    /** Returns a line for each subject of one setting, from its median call to its worst. */
    static JFreeChart percentiles(List<Row> rows, Palette palette) {
        DefaultCategoryDataset data = new DefaultCategoryDataset();
        for (Row row : rows) {
            for (Metric metric : PERCENTILES) {
                data.addValue(
                        Math.max(1, row.get(metric)),
                        row.subject(),
                        metric == Metric.WORST ? "max" : metric.heading().substring(1));
            }
        }
        LineAndShapeRenderer lines = new LineAndShapeRenderer();
        lines.setAutoPopulateSeriesStroke(false);
        lines.setDefaultStroke(new BasicStroke(2.5f));
        colour(lines, data, palette);
        LogAxis times = new LogAxis();
        times.setNumberFormatOverride(new MetricFormat(Metric.WORST));
        times.setTickUnit(new NumberTickUnit(1));
        Setting setting = rows.get(0).setting();
        String title = "Call time, " + setting.size();
        CategoryAxis percentiles = new CategoryAxis("percentile");
        percentiles.setMaximumCategoryLabelWidthRatio(1.6f);
        return chart(title, data, percentiles, times, lines);
    }

    static String title(Metric metric, List<Row> rows) {
        return switch (metric) {
            case SPEED ->
                (rows.get(0).setting().countsRequests() ? "Requests" : "Calls") + " a second (more is better)";
            case SHARE -> "Share (1 is even)";
            case WORST -> "Worst call (less is better)";
            case SHARE_ERROR -> "Worst error in a tenant's time (less is better)";
            case IN_TIME -> "Tasks in time (1 is all that the workers can do)";
            case P50 -> "Median (less is better)";
            case P99 -> "99th percentile (less is better)";
            case BYTES_SMALL -> "Bytes when small and used";
            case ATTEMPTS -> "Most attempts at one update";
            case BYTES_EMPTY -> "Bytes when empty";
            case BYTES_PER_ELEMENT -> "Bytes for each element";
            case COST -> "Time for one operation";
            case ALLOCATION -> "Bytes allocated";
            default -> metric.heading();
        };
    }

    private static BarRenderer flat(BarRenderer bars) {
        bars.setBarPainter(new StandardBarPainter());
        bars.setShadowVisible(false);
        return bars;
    }

    private static void colour(CategoryItemRenderer renderer, DefaultCategoryDataset data, Palette palette) {
        for (int series = 0; series < data.getRowCount(); series++) {
            renderer.setSeriesPaint(series, palette.of(data.getRowKey(series)));
        }
    }

    private static JFreeChart chart(
            String title,
            DefaultCategoryDataset data,
            CategoryAxis categories,
            ValueAxis values,
            CategoryItemRenderer renderer) {
        categories.setLabelFont(TEXT);
        categories.setTickLabelFont(TEXT);
        values.setTickLabelFont(TEXT);
        CategoryPlot plot = new CategoryPlot(data, categories, values, renderer);
        plot.setRangeGridlinePaint(GRID);
        plot.setRangeGridlineStroke(new BasicStroke(1));
        return framed(title, plot);
    }

    static JFreeChart framed(String title, Plot plot) {
        plot.setOutlineVisible(false);
        JFreeChart chart = new JFreeChart(title, TEXT.deriveFont(Font.BOLD), plot, false);
        chart.setBackgroundPaint(Color.WHITE);
        chart.setPadding(new RectangleInsets(8, 4, 4, 4));
        return chart;
    }
}
