package dev.rowkeep.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a blob is, judged by its size and its first bytes. */
public enum BlobKind {
    PNG("PNG", "89504e470d0a1a0a.*"),
    JPEG("JPEG", "ffd8ff.*"),
    GIF("GIF", "474946383[79]61.*"),
    WEBP("WebP", "52494646.{8}57454250.*"),
    PDF("PDF", "255044462d.*"),
    GZIP("gzip", "1f8b08.*"),
    ZIP("ZIP", "504b0304.*"),
    BINARY_PLIST("binary plist", "62706c6973743[01].*"),
    EMPTY("empty", ""),
    TEXT("text", null),
    /** Any 16 bytes that are none of the above, so an MD5 hash too. */
    UUID("UUID", null),
    UNKNOWN("unknown", null);

    /** How much of a blob {@link #of} needs. */
    static final int START_BYTES = 256;

    private static final int UUID_BYTES = 16;

    private final String label;
    private final @Nullable Pattern signature;

    /** @param signature matches the first bytes in hex */
    BlobKind(String label, @Nullable String signature) {
        this.label = label;
        this.signature = signature == null ? null : Pattern.compile(signature);
    }

    static BlobKind of(byte[] start, long size) {
        String hex = HexFormat.of().formatHex(start);
        for (BlobKind kind : values()) {
            if (kind.signature != null && kind.signature.matcher(hex).matches()) {
                return kind;
            }
        }
        if (isText(start, size == start.length)) {
            return TEXT;
        }
        return size == UUID_BYTES ? UUID : UNKNOWN;
    }

    public String label() {
        return label;
    }

    /** The start of a longer text may end in the middle of a character. */
    private static boolean isText(byte[] start, boolean whole) {
        CharBuffer text = CharBuffer.allocate(start.length);
        return !UTF_8.newDecoder().decode(ByteBuffer.wrap(start), text, whole).isError()
                && text.flip()
                        .chars()
                        .noneMatch(letter -> Character.isISOControl(letter) && "\t\n\r".indexOf(letter) < 0);
    }
}
