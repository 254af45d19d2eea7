package io.github.fairsync.stress.report;

/** Text that is safe in a page. Names come from CSV files, which may be somebody else's. */
final class Html {
    private Html() {}

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
