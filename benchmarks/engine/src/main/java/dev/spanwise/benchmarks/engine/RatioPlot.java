package dev.spanwise.benchmarks.engine;

import java.util.Locale;

/** Draws each ratio as a bar within its peer's, as SVG. */
final class RatioPlot {
  private static final int LABELS = 360;
  private static final int PEER = 340;
  private static final int ROW = 24;

  private final StringBuilder rows = new StringBuilder();
  private int top = 36;

  void add(String measure, String peer, double ratio) {
    rows.append(
        String.format(
            Locale.ROOT,
            """
            <g transform="translate(%d %d)"><text x="-8" y="13" text-anchor="end">%s, against %s</text>
            <rect width="%d" height="17" fill="#e3e6ec"/><rect width="%.0f" height="17" fill="#5767e0"/>
            <text x="%.0f" y="13">%.2f</text></g>
            """,
            LABELS,
            top,
            measure.replace("`", ""),
            peer,
            PEER,
            PEER * ratio,
            PEER * ratio + 6,
            ratio));
    top += ROW;
  }

  String toSvg() {
    return String.format(
        Locale.ROOT,
        """
        <svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12" fill="#1d2433">
        <rect width="100%%" height="100%%" fill="#fff"/>
        <text x="%d" y="22" font-weight="bold">Spanwise's cost as a share of its peer's</text>
        %s</svg>
        """,
        LABELS + PEER + 80,
        top + 8,
        LABELS,
        rows);
  }
}
