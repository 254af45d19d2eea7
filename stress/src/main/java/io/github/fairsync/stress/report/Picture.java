package io.github.fairsync.stress.report;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.List;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.block.RectangleConstraint;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.title.LegendTitle;
import org.jspecify.annotations.Nullable;

/**
 * Charts side by side in one PNG file.
 *
 * @param lines the charts, line by line
 * @param captions what stands above each line; none, or one for each
 * @param rankings whether each line starts with a ranking, whose names serve as the legend
 */
record Picture(
        String title,
        List<List<JFreeChart>> lines,
        List<String> captions,
        boolean rankings,
        @Nullable LegendItemCollection legend) {
    private static final int WIDTH = 1_100;
    private static final int TITLE = 40;
    private static final int LEGEND = 52;
    private static final int PANEL = 320;
    private static final int STACKED_PANEL = 230;
    private static final int CAPTION = 30;
    private static final int BAR = 32;

    /** Pixels for each unit, so that text stays sharp on dense screens. */
    private static final double SCALE = 1.5;

    byte[] png() throws IOException {
        int height = TITLE
                + CAPTION * captions.size()
                + lines.stream().mapToInt(this::height).sum()
                + (legend == null ? 8 : LEGEND);
        BufferedImage image =
                new BufferedImage((int) (WIDTH * SCALE), (int) (height * SCALE), BufferedImage.TYPE_INT_RGB);
        Graphics2D canvas = image.createGraphics();
        canvas.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        canvas.scale(SCALE, SCALE);
        canvas.setColor(Color.WHITE);
        canvas.fillRect(0, 0, WIDTH, height);
        canvas.setColor(Color.BLACK);
        canvas.setFont(Panels.TEXT.deriveFont(Font.BOLD, 17));
        float fit = Math.min(1, (WIDTH - 20f) / canvas.getFontMetrics().stringWidth(title));
        canvas.setFont(canvas.getFont().deriveFont(17 * fit));
        canvas.drawString(title, (WIDTH - canvas.getFontMetrics().stringWidth(title)) / 2, TITLE - 12);
        int top = TITLE;
        for (int index = 0; index < lines.size(); index++) {
            if (!captions.isEmpty()) {
                drawCaption(canvas, captions.get(index), top);
                top += CAPTION;
            }
            List<JFreeChart> line = lines.get(index);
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
        return ChartUtils.encodeAsPNG(image);
    }

    private static void drawCaption(Graphics2D canvas, String caption, int top) {
        canvas.setColor(new Color(0xF0F2F5));
        canvas.fillRect(8, top + 4, WIDTH - 16, CAPTION - 4);
        canvas.setColor(Color.BLACK);
        canvas.setFont(Panels.TEXT.deriveFont(Font.BOLD, 14));
        canvas.drawString(caption, 16, top + CAPTION - 8);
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
                .allMatch(chart -> chart.getPlot() instanceof CategoryPlot plot
                        && plot.getOrientation().isHorizontal());
        if (!onlyRankings) {
            return lines.size() == 1 ? PANEL : STACKED_PANEL;
        }
        return TITLE + BAR * line.get(0).getCategoryPlot().getDataset().getColumnCount();
    }

    private static Rectangle2D area(int left, int top, int width, int height) {
        return new Rectangle2D.Double(left, top, width, height);
    }
}
