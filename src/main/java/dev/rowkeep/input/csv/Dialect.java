package dev.rowkeep.input.csv;

/** How a file separates and protects its cells. */
record Dialect(char delimiter, char quote, char escape, Padding padding) {
    /** Spaces beside the separators that are no part of the cells. */
    enum Padding {
        NONE,
        AFTER,
        AROUND
    }

    /** Whether RFC 4180 describes it, apart from the choice of separator and quote. */
    boolean isStandard() {
        return escape == CsvRules.NONE && padding == Padding.NONE;
    }

    Dialect withEscape(char other) {
        return new Dialect(delimiter, quote, other, padding);
    }

    Dialect withPadding(Padding other) {
        return new Dialect(delimiter, quote, escape, other);
    }

    /** The cell in quotes. */
    String quoted(String cell) {
        String mark = String.valueOf(quote);
        String escaped = escape == CsvRules.NONE ? cell : cell.replace("" + escape, "" + escape + escape);
        return mark + escaped.replace(mark, (escape == CsvRules.NONE ? quote : escape) + mark) + mark;
    }
}
