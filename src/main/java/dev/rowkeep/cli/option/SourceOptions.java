package dev.rowkeep.cli.option;

import dev.rowkeep.input.text.ByteSource;
import dev.rowkeep.input.text.Encoding;
import dev.rowkeep.input.text.TextSource;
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

    @Option(
            names = "--member",
            order = 405,
            paramLabel = "NAME",
            description = "The file to read from a ZIP archive that holds several.")
    private @Nullable String member;

    /** Opens the text that an argument names, or standard input for "-". */
    public TextSource open(Context context, String fileOrDash) {
        return asText(context, openBytes(context, fileOrDash));
    }

    ByteSource openBytes(Context context, String fileOrDash) {
        charset(); // A mistyped name is reported before any file is opened.
        return fileOrDash.equals("-")
                ? ByteSource.of(context.stdin(), "standard input", member)
                : ByteSource.of(context.path(fileOrDash), fileOrDash, member);
    }

    TextSource asText(Context context, ByteSource bytes) {
        return new TextSource(bytes, charset(), context.console());
    }

    private @Nullable Charset charset() {
        return encoding == null ? null : Encoding.named(encoding);
    }
}
