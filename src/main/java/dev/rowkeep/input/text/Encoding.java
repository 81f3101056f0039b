package dev.rowkeep.input.text;

import dev.rowkeep.failure.Failure;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;

/**
 * How an input's bytes become text.
 *
 * @param markLength the bytes of its byte-order mark
 * @param assumed whether it is UTF-8 only until a byte shows otherwise
 */
public record Encoding(Charset charset, int markLength, boolean assumed) {
    /** Names that other tools use, and that Java lacks or gives to IBM's variants in place of Microsoft's. */
    private static final Map<String, String> ALIASES = Map.ofEntries(
            Map.entry("cp874", "x-windows-874"),
            Map.entry("cp932", "windows-31j"),
            Map.entry("cp949", "x-windows-949"),
            Map.entry("cp950", "x-windows-950"),
            Map.entry("shiftjis", "windows-31j"),
            Map.entry("latin1", "ISO-8859-1"),
            Map.entry("macroman", "x-MacRoman"),
            Map.entry("macintosh", "x-MacRoman"),
            Map.entry("utf8sig", "UTF-8"),
            Map.entry("utf16le", "UTF-16LE"),
            Map.entry("utf16be", "UTF-16BE"),
            Map.entry("utf32le", "UTF-32LE"),
            Map.entry("utf32be", "UTF-32BE"));

    /** The character set that a user named. */
    public static Charset named(String name) {
        String bare = name.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "");
        try {
            return Charset.forName(ALIASES.getOrDefault(bare, name));
        } catch (IllegalArgumentException unknown) {
            throw Failure.usage(
                            "there is no encoding named " + name,
                            "Give a name such as utf-8, utf-16le, cp1252, cp1251, gbk, shift_jis or cp949.")
                    .causedBy(unknown);
        }
    }
}
