package dev.rowkeep.output.export;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.output.EnumWords;
import java.util.Locale;
import java.util.stream.Stream;

/** The kinds of file that {@code export} writes, each named as its extension. */
public enum ExportFormat {
    XLSX,
    CSV,
    TSV,
    JSON,
    JSONL,
    SQL;

    public static ExportFormat of(String fileName) {
        return Stream.of(values())
                .filter(format -> fileName.toLowerCase(Locale.ROOT).endsWith(format.extension()))
                .findFirst()
                .orElseThrow(() -> Failure.usage(
                        "the name " + fileName + " does not say which format to write",
                        "The order is DB FILE [TABLE...]. End FILE in .xlsx, .csv, .tsv, .json, .jsonl or .sql.\n"
                                + "To print rows instead, use `rowkeep query`."));
    }

    public String extension() {
        return "." + EnumWords.of(this);
    }

    public boolean holdsOneTable() {
        return this != XLSX && this != SQL;
    }

    public boolean isDelimited() {
        return this == CSV || this == TSV;
    }
}
