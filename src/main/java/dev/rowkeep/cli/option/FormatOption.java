package dev.rowkeep.cli.option;

import dev.rowkeep.output.Format;
import picocli.CommandLine.Option;

/** The choice of output. */
public final class FormatOption {
    @Option(
            names = "--format",
            order = 900,
            paramLabel = "text|json|jsonl",
            description = "The form of the result. Default: text.")
    private Format format = Format.TEXT;

    public Format get() {
        return format;
    }
}
