package dev.rowkeep.cli.input;

import dev.rowkeep.cli.shared.Context;
import dev.rowkeep.input.text.Encoding;
import dev.rowkeep.input.text.Source;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads text from a file or from standard input. */
public final class SourceOptions {
    @Option(
            names = "--encoding",
            order = 400,
            paramLabel = "NAME",
            description = "The input's encoding, such as cp1252. Default: detected.")
    private @Nullable String encoding;

    /** Opens the file that an argument names, or standard input for "-". */
    public Source open(Context context, String fileOrDash) {
        Charset charset = encoding == null ? null : Encoding.named(encoding);
        return fileOrDash.equals("-")
                ? Source.of(context.stdin(), "standard input", charset, context.console())
                : Source.of(context.path(fileOrDash), fileOrDash, charset, context.console());
    }
}
