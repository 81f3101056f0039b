package dev.rowkeep.input.csv;

/** How a file separates and protects its cells. */
public record Dialect(char delimiter, char quote, char escape, Padding padding, Dump dump) {

    /** As the quote or the escape, says that there is none. Unicode keeps this code out of all text. */
    public static final char NONE = '\uffff';

    /** As the delimiter, says that each line is one cell. Unicode keeps this code out of all text too. */
    public static final char ONE_COLUMN = '\ufffe';

    /** Spaces beside the separators that are no part of the cells. */
    public enum Padding {
        NONE,
        AFTER,
        AROUND
    }

    /** How much a file has of the text format in which PostgreSQL and MySQL dump tables. */
    public enum Dump {
        NONE,
        /** \N is NULL, and any other backslash is itself. */
        NULLS,
        /** \N is NULL, and \n, \t, \\ and the like are escapes. */
        ESCAPES
    }

    public Dialect withQuote(char other) {
        return new Dialect(delimiter, other, escape, padding, dump);
    }

    public Dialect withEscape(char other) {
        return new Dialect(delimiter, quote, other, padding, dump);
    }

    public Dialect withPadding(Padding other) {
        return new Dialect(delimiter, quote, escape, other, dump);
    }

    public Dialect withDump(Dump other) {
        return new Dialect(delimiter, quote, other == Dump.ESCAPES ? '\\' : NONE, padding, other);
    }

    /** The cell as a file must have it: in quotes if it would not be read back as it is. */
    public String written(String cell) {
        String special = "\r\n" + delimiter + quote + escape;
        if (quote == NONE
                || (cell.chars().noneMatch(letter -> special.indexOf(letter) >= 0)
                        && cell.strip().equals(cell))) {
            return cell;
        }
        String mark = String.valueOf(quote);
        String escaped = escape == NONE ? cell : cell.replace("" + escape, "" + escape + escape);
        return mark + escaped.replace(mark, (escape == NONE ? quote : escape) + mark) + mark;
    }
}
