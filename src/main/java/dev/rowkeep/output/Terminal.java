package dev.rowkeep.output;

/**
 * Where the output goes.
 *
 * @param stdout whether stdout is a terminal
 * @param stderr whether stderr is a terminal
 * @param colour whether the user allows colour on a terminal
 * @param width the terminal's columns, or a width that suits a log
 */
public record Terminal(boolean stdout, boolean stderr, boolean colour, int width) {
    public static final Terminal NONE = new Terminal(false, false, false, 100);
}
