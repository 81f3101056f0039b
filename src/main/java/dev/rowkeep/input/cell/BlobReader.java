package dev.rowkeep.input.cell;

import dev.rowkeep.failure.Warning;
import dev.rowkeep.input.notation.Binary;
import dev.rowkeep.input.notation.Spaces;
import dev.rowkeep.schema.Affinity;
import dev.rowkeep.sqlite.Value;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads the text that stands for bytes in one column. */
final class BlobReader {
    private final ColumnContext context;
    private final ColumnForInput column;
    private final boolean holdsBlobs;
    private final boolean mayHoldBlobs;
    private final boolean holdsNumbers;
    private final boolean storesHex;
    private final boolean refusesUuidText;

    BlobReader(ColumnContext context) {
        this.context = context;
        column = context.column();
        StoredValues stored = column.stored();
        boolean declared = column.type() == DeclaredType.BLOB;
        holdsBlobs = stored.holdsBlobs();
        holdsNumbers = stored.holdsNumbers();
        mayHoldBlobs = declared || holdsBlobs;
        storesHex = !stored.holdsText()
                && (declared || (holdsBlobs && !holdsNumbers && column.affinity() != Affinity.TEXT));
        refusesUuidText = stored.holdsUuids() && (column.isKey() || !stored.holdsText());
    }

    /** Reads text in a form that {@code --as} names. */
    static Value read(String text, StorageForm.Plain form) throws UnfitValue {
        String bare = Spaces.strip(text);
        Optional<byte[]> bytes = switch (form) {
            case BASE64 -> Binary.findBase64(bare);
            case UUID ->
                Binary.findUuid(bare).or(() -> Binary.findAnyHex(bare).filter(hex -> hex.length == Binary.UUID_BYTES));
            default -> Binary.findAnyHex(bare);
        };
        String expected = switch (form) {
            case BASE64 -> "Base64";
            case UUID -> "a UUID";
            default -> "pairs of hex digits";
        };
        return Value.of(bytes.orElseThrow(() -> new UnfitValue(text, "is not " + expected)));
    }

    boolean storesHexAsBlob() {
        return storesHex && !context.rules().raw();
    }

    /**
     * The blob, or the text that is not valid UTF-8, that this text stands for; null if it stands for neither.
     *
     * @param untyped false for a JSON string, which stays text because JSON has its own forms for bytes
     */
    @Nullable
    Value read(String text, boolean untyped, long line) throws UnfitValue {
        Value invalidText = untyped ? Binary.findInvalidText(text).orElse(null) : null;
        if (invalidText != null || !mayHoldBlobs) {
            return invalidText;
        }
        if (refusesUuidText && Binary.findUuid(Spaces.strip(text)).isPresent()) {
            throw UnfitValue.otherForm(
                    text,
                    "is a UUID's text, but the column holds 16-byte blobs",
                    "Convert it with " + column.asOption("uuid") + ", or store the text with " + column.asOption("text")
                            + ".");
        }
        Optional<byte[]> literal = column.affinity() == Affinity.TEXT ? Optional.empty() : Binary.findLiteral(text);
        boolean isNumber = holdsNumbers && Affinity.findNumber(text).isPresent();
        Optional<byte[]> bytes = literal.or(() -> storesHex && !isNumber ? Binary.findHex(text) : Optional.empty());
        if (bytes.isPresent() && untyped) {
            context.noteOnce(line, text, "is read as a blob in hex");
            return Value.of(bytes.get());
        }
        if (holdsBlobs && storesHex && !isNumber && !text.isEmpty()) {
            if (column.isKey() && bytes.isPresent()) {
                throw UnfitValue.otherForm(
                        text,
                        "is a string, but the key holds blobs",
                        "Read it as a blob with " + column.asOption("hex") + ", or store the text with "
                                + column.asOption("text") + ".");
            }
            context.warnOnce(
                    Warning.TEXT_AMONG_BLOBS,
                    line,
                    text,
                    "is stored as text among blobs; " + column.asOption("hex") + " or " + column.asOption("base64")
                            + " would decode it");
        }
        return null;
    }

    /** The blob that an export would write as this text, if the column may hold one. */
    @Nullable
    Value findStoredAs(String typed) {
        return mayHoldBlobs ? Binary.findHex(typed).map(Value::of).orElse(null) : null;
    }
}
