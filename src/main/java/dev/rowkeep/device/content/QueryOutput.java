package dev.rowkeep.device.content;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.rowkeep.device.adb.Shell;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.sqlite.file.ScratchFile;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Scanner;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What {@code content query} printed, kept in a temporary file so that it can be read more than once. */
final class QueryOutput implements AutoCloseable {
    private static final int BEGINNING_BYTES = 1 << 15;
    private static final Pattern ROW_START = Pattern.compile("Row: (\\d+) ");

    private final FileChannel file;

    /**
     * One row, without its number.
     *
     * @param doubtful whether it holds a line that looks like the start of another row
     */
    record Entry(String text, boolean doubtful) {}

    private QueryOutput(FileChannel file) {
        this.file = file;
    }

    /** Runs the query's script, and fails if the provider or the content command did. */
    static QueryOutput capture(Shell shell, String script, ContentUri uri) {
        QueryOutput output = new QueryOutput(ScratchFile.call(() -> ScratchFile.open(".rows")));
        try {
            Shell.Reply reply = shell.run(script, Channels.newOutputStream(output.file));
            byte[] beginning = ScratchFile.call(() -> output.fromStart().readNBytes(BEGINNING_BYTES));
            ProviderError.throwIfAny(uri, new String(beginning, UTF_8), reply);
            return output;
        } catch (RuntimeException failure) {
            output.close();
            throw failure instanceof UncheckedIOException error
                    ? FileErrors.temporary(requireNonNull(error.getCause()))
                    : failure;
        }
    }

    /** Rows are numbered from 0, so only a line with the next number starts one. Any other continues a value. */
    void forEach(Consumer<Entry> action) {
        // Not a BufferedReader, which would take a carriage return in a value for the end of a line.
        Scanner lines = new Scanner(fromStart(), UTF_8).useDelimiter("\n");
        StringBuilder text = new StringBuilder();
        boolean doubtful = false;
        long rows = 0;
        while (lines.hasNext()) {
            String line = lines.next();
            Matcher start = ROW_START.matcher(line);
            boolean looksLikeRow = start.lookingAt();
            if (looksLikeRow && start.group(1).equals(Long.toString(rows))) {
                if (rows++ > 0) {
                    action.accept(new Entry(text.toString(), doubtful));
                }
                text = new StringBuilder(line.substring(start.end()));
                doubtful = false;
            } else {
                text.append('\n').append(line);
                doubtful |= looksLikeRow;
            }
        }
        if (lines.ioException() != null) {
            throw FileErrors.temporary(lines.ioException());
        }
        if (rows > 0) {
            action.accept(new Entry(text.toString(), doubtful));
        }
    }

    /** How many rows pass the test. */
    long count(Predicate<Entry> test) {
        AtomicLong count = new AtomicLong();
        forEach(entry -> count.addAndGet(test.test(entry) ? 1 : 0));
        return count.get();
    }

    long count() {
        return count(entry -> true);
    }

    @Override
    public void close() {
        ScratchFile.run(file::close);
    }

    private InputStream fromStart() {
        return Channels.newInputStream(ScratchFile.call(() -> file.position(0)));
    }
}
