package dev.rowkeep.input.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.rowkeep.input.InputRecord;
import dev.rowkeep.input.format.RecordReader;
import dev.rowkeep.input.text.Lines;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import org.jspecify.annotations.Nullable;

/** Reads JSON Lines. A broken line costs only itself. */
final class JsonLines implements RecordReader {
    private final Lines lines;
    private final boolean keepOriginals;
    private final FieldParser fields = new FieldParser();
    private CharBuffer unread = CharBuffer.allocate(0);
    private @Nullable JsonParser shared;
    /** The characters that the shared parser has been given in all. */
    private long given;

    JsonLines(Lines lines, boolean keepOriginals) {
        this.lines = lines;
        this.keepOriginals = keepOriginals;
    }

    /** Also a byte-order mark, which joined files have in their middle. */
    static boolean isPadding(char letter) {
        return letter == ' ' || letter == '\t' || letter == '\n' || letter == '\r' || letter == '\ufeff';
    }

    @Override
    public @Nullable InputRecord next() {
        while (lines.next()) {
            CharBuffer line = lines.last();
            while (line.hasRemaining() && isPadding(line.charAt(0))) {
                line.get();
            }
            if (line.hasRemaining()) {
                return parse(line);
            }
        }
        return null;
    }

    @Override
    public boolean arrivesSoon() {
        return lines.arrivesSoon();
    }

    @Override
    public double fractionRead() {
        return lines.fractionRead();
    }

    private InputRecord parse(CharBuffer line) {
        while (line.get(line.limit() - 1) == '\n' || line.get(line.limit() - 1) == '\r') {
            line.limit(line.limit() - 1);
        }
        long number = lines.firstNumber();
        String original = keepOriginals ? line.toString().stripTrailing() : "";
        InputRecord record = parseShared(line, number, original);
        return record == null ? parseAlone(line, number, original) : record;
    }

    /**
     * Parses line after line with one parser, since setting one up costs a good part of what a short line does. Null
     * if the line is not one sound object.
     */
    private @Nullable InputRecord parseShared(CharBuffer line, long number, String original) {
        if (shared == null) {
            shared = FieldParser.parser(new CurrentLine());
            given = 0;
        }
        unread = line.duplicate();
        given += line.remaining();
        try {
            if (shared.nextToken() == JsonToken.START_OBJECT) {
                InputRecord record = fields.readObject(shared, number, original);
                if (!unread.hasRemaining() && shared.currentLocation().getCharOffset() == given) {
                    return record;
                }
            }
        } catch (IOException explainedByTheCaller) {
            // The caller parses the line again for the exact error.
        }
        shared = null;
        return null;
    }

    private InputRecord parseAlone(CharBuffer line, long number, String original) {
        try (JsonParser parser = FieldParser.FACTORY.createParser(line.array(), line.position(), line.remaining())) {
            parser.nextToken();
            InputRecord record = new FieldParser().readObject(parser, number, original);
            return parser.nextToken() == null
                    ? record
                    : InputRecord.malformed(number, "the line holds more than one JSON value", original);
        } catch (JsonProcessingException error) {
            if (JsonErrors.isPastLimit(error) || (JsonErrors.isEarlyEnd(error) && !lines.isTerminated())) {
                throw JsonErrors.explain(error, lines.place());
            }
            return InputRecord.malformed(number, "the line is not valid JSON: " + JsonErrors.describe(error), original);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** Ends with the line, so that a broken object cannot drag in the next one. */
    private final class CurrentLine extends Reader {
        @Override
        public int read(char[] buffer, int offset, int length) {
            int count = Math.min(length, unread.remaining());
            unread.get(buffer, offset, count);
            return count == 0 ? -1 : count;
        }

        @Override
        public void close() {
            // The source owns the file.
        }
    }
}
