package dev.rowkeep.input.text;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Place;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.List;

/** A byte that an encoding has no character for. A second pass finds its line, so that decoding need not count lines. */
record InvalidByte(Charset charset, long line, int value, boolean last) {
    private static final int CHUNK = 1 << 16;
    private static final int LONGEST_CHARACTER = 4;

    static InvalidByte at(long offset, InputStream content, Charset charset) throws IOException {
        long line = 1;
        char previous = 0;
        for (long left = offset; left > 0; left -= CHUNK) {
            String text = new String(content.readNBytes((int) Math.min(left, CHUNK)), charset);
            for (int i = 0; i < text.length(); i++) {
                char letter = text.charAt(i);
                line += letter == '\r' || (letter == '\n' && previous != '\r') ? 1 : 0;
                previous = letter;
            }
        }
        byte[] rest = content.readNBytes(LONGEST_CHARACTER);
        boolean incomplete = rest.length < LONGEST_CHARACTER
                && charset.newDecoder()
                        .decode(ByteBuffer.wrap(rest), CharBuffer.allocate(LONGEST_CHARACTER), false)
                        .isUnderflow();
        return new InvalidByte(charset, line, rest.length == 0 ? 0 : rest[0], incomplete);
    }

    /** @param candidates the code pages that might have the byte */
    Failure explain(String name, List<CodePageDetection.Candidate> candidates) {
        Place place = new Place(name, line);
        if (!candidates.isEmpty()) {
            String choices = candidates.stream()
                    .map(choice -> "\n  --encoding " + choice.charset() + " reads " + Place.excerpt(choice.example()))
                    .collect(joining());
            return Failure.input(
                    place + ": the text is not UTF-8, and its encoding is not clear", "Say which is meant:" + choices);
        }
        if (last) {
            return Failure.input(
                    place + ": the input is cut off in the middle of a " + charset + " character",
                    "Copy it again, or give its real encoding with --encoding.");
        }
        return Failure.input(
                place + ": the byte 0x" + HexFormat.of().withUpperCase().toHexDigits((byte) value) + " is not valid "
                        + charset,
                "Correct that line if the file mixes encodings, or give its real encoding with --encoding.");
    }
}
