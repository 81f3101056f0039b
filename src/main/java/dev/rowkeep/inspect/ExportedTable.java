package dev.rowkeep.inspect;

import org.jspecify.annotations.Nullable;

/**
 * What was written for one table or query.
 *
 * @param sheet the name of its sheet in a workbook
 */
public record ExportedTable(
        String name, long rows, @Nullable String sheet) {}
