package io.github.fairsync.stress.report;

import java.awt.Color;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;

/** A colour for each subject of a picture: blues and greens for ours, grey for the peer, orange for the fair one. */
final class Palette {
    private static final int[] OURS = {0x0B5CAD, 0x56B4E9, 0x009E73, 0x7FD8BE, 0x1B2A6B};
    private static final int[] OTHERS = {0xCC79A7, 0x8C613C, 0xC9B927, 0x7B4FA3, 0xD1382F, 0xBBBBBB};
    private static final int PEER = 0x6B6B6B;
    private static final int FAIR_PEER = 0xE69F00;

    private final Map<String, Color> colours = new LinkedHashMap<>();

    Palette(List<Row> rows) {
        int ours = 0;
        int others = 0;
        for (String subject : Tables.group(rows, Row::subject).keySet()) {
            int colour;
            if (subject.matches("(Fair|Ring|fairsync).*")) {
                colour = OURS[ours++ % OURS.length];
            } else if (rows.stream().anyMatch(row -> row.fairPeer().equals(subject))) {
                colour = FAIR_PEER;
            } else if (rows.stream().anyMatch(row -> row.peer().equals(subject))) {
                colour = PEER;
            } else {
                colour = OTHERS[others++ % OTHERS.length];
            }
            colours.put(subject, new Color(colour));
        }
    }

    Color of(Object subject) {
        return colours.getOrDefault(subject.toString(), Color.BLACK);
    }

    LegendItemCollection legend() {
        LegendItemCollection legend = new LegendItemCollection();
        colours.forEach((subject, colour) -> legend.add(new LegendItem(subject + "   ", colour)));
        return legend;
    }
}
