package dev.rowkeep.cli;

import dev.rowkeep.output.Console;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;

/** Gives every command's help the same shape. A command's footer holds its examples. */
final class Help {
    private static final int WIDEST = 100;
    private static final int OPTION_WIDTH = 26;

    private Help() {}

    static String text(CommandLine command, Console console) {
        CommandSpec spec = command.getCommandSpec();
        spec.usageMessage()
                .width(Math.max(60, Math.min(WIDEST, console.terminal().width())))
                .longOptionsMaxWidth(OPTION_WIDTH)
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .adjustLineBreaksForWideCJKCharacters(false)
                .descriptionHeading("%n")
                .parameterListHeading("%nArguments:%n")
                .optionListHeading("%nOptions:%n")
                .commandListHeading("%nCommands:%n")
                .footerHeading("%nExamples:%n");
        command.setSeparator(" ");
        // Unwrapped, so that an example can be copied.
        command.getHelpSectionMap()
                .put(
                        "footer",
                        help -> String.join("\n", spec.usageMessage().footer()).indent(2));
        return command.getUsageMessage(console.style().enabled() ? Ansi.ON : Ansi.OFF);
    }
}
