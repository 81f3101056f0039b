package dev.rowkeep.input.csv;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a CSV input. Whatever is null is detected.
 *
 * @param skipLines the lines above the header
 * @param columns names for the cells of each row, or none
 * @param pad whether a row may lack its last cells
 */
public record CsvRules(
        @Nullable Character delimiter,
        @Nullable Character quote,
        @Nullable Character escape,
        @Nullable Integer skipLines,
        boolean noHeader,
        List<String> columns,
        boolean pad,
        boolean formulaGuard) {}
