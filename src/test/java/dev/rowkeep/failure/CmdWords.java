package dev.rowkeep.failure;

/** Lets the tests of other packages quote for cmd on any system. */
public final class CmdWords {
    private CmdWords() {}

    public static String quote(String text) {
        return ShellCommand.cmdWord(text);
    }
}
