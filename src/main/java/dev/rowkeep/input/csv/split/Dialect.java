package dev.rowkeep.input.csv.split;

/** How a file separates and protects its cells. */
public record Dialect(char delimiter, char quote, char escape, Padding padding) {

    /** As the quote or the escape, says that there is none. Unicode keeps this code out of all text. */
    public static final char NONE = '\uffff';

    /** Spaces beside the separators that are no part of the cells. */
    public enum Padding {
        NONE,
        AFTER,
        AROUND
    }

    /** Whether RFC 4180 describes it, apart from the choice of separator and quote. */
    boolean isStandard() {
        return escape == NONE && padding == Padding.NONE;
    }

    public Dialect withEscape(char other) {
        return new Dialect(delimiter, quote, other, padding);
    }

    public Dialect withPadding(Padding other) {
        return new Dialect(delimiter, quote, escape, other);
    }

    /** The cell in quotes. */
    public String quoted(String cell) {
        String mark = String.valueOf(quote);
        String escaped = escape == NONE ? cell : cell.replace("" + escape, "" + escape + escape);
        return mark + escaped.replace(mark, (escape == NONE ? quote : escape) + mark) + mark;
    }
}
