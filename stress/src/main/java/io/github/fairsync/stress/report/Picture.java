package io.github.fairsync.stress.report;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.block.RectangleConstraint;
import org.jfree.chart.title.LegendTitle;
import org.jspecify.annotations.Nullable;

/**
 * Charts side by side in one PNG file.
 *
 * @param lines the charts, line by line
 * @param rankings whether each line starts with a ranking, whose names serve as the legend
 */
record Picture(
        String title,
        List<List<JFreeChart>> lines,
        boolean rankings,
        @Nullable LegendItemCollection legend) {
    private static final int WIDTH = 1_100;
    private static final int TITLE = 40;
    private static final int LEGEND = 52;
    private static final int PANEL = 320;
    private static final int BAR = 32;

    /** Pixels for each unit, so that text stays sharp on dense screens. */
    private static final double SCALE = 1.5;

    Path save(Path file) throws IOException {
        int height = TITLE + lines.stream().mapToInt(this::height).sum() + (legend == null ? 8 : LEGEND);
        BufferedImage image =
                new BufferedImage((int) (WIDTH * SCALE), (int) (height * SCALE), BufferedImage.TYPE_INT_RGB);
        Graphics2D canvas = image.createGraphics();
        canvas.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        canvas.scale(SCALE, SCALE);
        canvas.setColor(Color.WHITE);
        canvas.fillRect(0, 0, WIDTH, height);
        canvas.setColor(Color.BLACK);
        canvas.setFont(Panels.TEXT.deriveFont(Font.BOLD, 17));
        canvas.drawString(title, (WIDTH - canvas.getFontMetrics().stringWidth(title)) / 2, TITLE - 12);
        int top = TITLE;
        for (List<JFreeChart> line : lines) {
            draw(canvas, line, top);
            top += height(line);
        }
        if (legend != null) {
            LegendTitle key = new LegendTitle(() -> legend);
            key.setItemFont(Panels.TEXT);
            key.arrange(canvas, new RectangleConstraint(WIDTH - 40, LEGEND).toUnconstrainedHeight());
            key.draw(canvas, area(20, top + 4, WIDTH - 40, LEGEND - 4));
        }
        canvas.dispose();
        try (OutputStream output = Files.newOutputStream(file)) {
            ChartUtils.writeBufferedImageAsPNG(output, image);
        }
        return file;
    }

    private void draw(Graphics2D canvas, List<JFreeChart> line, int top) {
        int names = rankings ? Panels.NAMES : 0;
        int left = 0;
        for (JFreeChart chart : line) {
            int width = (WIDTH - names) / line.size() + (left == 0 ? names : 0);
            chart.draw(canvas, area(left, top, width, height(line)));
            left += width;
        }
    }

    private int height(List<JFreeChart> line) {
        boolean onlyRankings = line.stream()
                .allMatch(chart -> chart.getCategoryPlot().getOrientation().isHorizontal());
        int bars = line.get(0).getCategoryPlot().getDataset().getColumnCount();
        return onlyRankings ? TITLE + BAR * bars : PANEL;
    }

    private static Rectangle2D area(int left, int top, int width, int height) {
        return new Rectangle2D.Double(left, top, width, height);
    }
}
