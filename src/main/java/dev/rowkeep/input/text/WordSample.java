package dev.rowkeep.input.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The distinct words of an input that hold a byte beyond ASCII. Nothing else tells one code page from another. */
final class WordSample {
    private static final int MOST_WORDS = 1000;
    private static final int LONGEST_WORD = 200;
    private static final int CHUNK = 1 << 16;

    /** Bytes from here up can be the second half of a character, so they never end a word. */
    private static final int FIRST_TRAIL_BYTE = 0x40;

    /** One character a byte. */
    private final Set<String> words = new LinkedHashSet<>();

    private final byte[] word = new byte[LONGEST_WORD];
    private int length;
    private boolean beyondAscii;

    private WordSample() {}

    /** Reads to the end of the input, unless it has seen enough before. */
    static WordSample read(InputStream content) throws IOException {
        WordSample sample = new WordSample();
        byte[] chunk = new byte[CHUNK];
        int count = 0;
        while (count >= 0 && sample.words.size() < MOST_WORDS) {
            count = content.read(chunk);
            for (int i = 0; i < count && sample.words.size() < MOST_WORDS; i++) {
                sample.add(chunk[i]);
            }
        }
        sample.endWord();
        return sample;
    }

    int size() {
        return words.size();
    }

    /** The words that are valid in the encoding, decoded. */
    List<String> decode(Charset charset) {
        CharsetDecoder decoder = charset.newDecoder();
        List<String> decoded = new ArrayList<>();
        for (String bytes : words) {
            CharBuffer text = CharBuffer.allocate(bytes.length());
            boolean whole = bytes.length() < LONGEST_WORD;
            if (!decoder.reset().decode(ISO_8859_1.encode(bytes), text, whole).isError()) {
                decoded.add(text.flip().toString());
            }
        }
        return decoded;
    }

    /** The words with spaces between them. */
    byte[] bytes() {
        return String.join(" ", words).getBytes(ISO_8859_1);
    }

    private void add(byte value) {
        // GB18030 has digits inside its four-byte characters.
        boolean innerDigit = value >= '0' && value <= '9' && length > 0 && word[length - 1] < 0;
        if (value >= 0 && value < FIRST_TRAIL_BYTE && !innerDigit) {
            endWord();
        } else if (length < LONGEST_WORD) {
            word[length++] = value;
            beyondAscii |= value < 0;
        } else if (!beyondAscii) {
            length = 0;
            add(value);
        }
    }

    private void endWord() {
        if (beyondAscii) {
            words.add(new String(word, 0, length, ISO_8859_1));
        }
        length = 0;
        beyondAscii = false;
    }
}
