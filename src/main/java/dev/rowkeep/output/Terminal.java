package dev.rowkeep.output;

/**
 * What the standard streams are.
 *
 * @param stdin whether stdin is a terminal
 * @param stdout whether stdout is a terminal
 * @param stderr whether stderr is a terminal
 * @param colour whether the user allows colour on a terminal
 * @param width the terminal's columns, or a width that suits a log
 */
public record Terminal(boolean stdin, boolean stdout, boolean stderr, boolean colour, int width) {
    public static final Terminal NONE = new Terminal(false, false, false, false, 100);
}
