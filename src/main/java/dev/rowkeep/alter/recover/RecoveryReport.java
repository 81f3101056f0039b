package dev.rowkeep.alter.recover;

import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.Map;

/**
 * What a recovery saved, and what it could not.
 *
 * @param schemaIsWhole false if pages of the schema are lost, with tables or other objects of unknown names
 */
public record RecoveryReport(
        List<TableResult> tables, List<LeftOut> leftOut, List<Orphans> orphans, boolean schemaIsWhole) {
    /** At most so many refused rows and orphans are listed for a table. All are counted. */
    static final int MOST_LISTED = 1000;

    /** @param keyColumns the primary key of a WITHOUT ROWID table; none where the gaps are between rowids */
    public record TableResult(
            String name,
            long saved,
            List<String> keyColumns,
            List<Gap> gaps,
            long refusedCount,
            List<RefusedRow> refused) {
        public boolean isWhole() {
            return gaps.isEmpty() && refusedCount == 0;
        }
    }

    /** A row that was read, but breaks a constraint. */
    public record RefusedRow(List<Value> key, Map<String, Value> values, String reason) {}

    /** A table, index, view or trigger that the new database lacks, or has only empty. */
    public record LeftOut(String type, String name, String sql, String reason) {}

    /** The rows of a table whose parents are missing from a table that lost rows. */
    public record Orphans(String table, String parent, long count, List<Long> rowids) {}

    public boolean isWhole() {
        return schemaIsWhole && leftOut.isEmpty() && tables.stream().allMatch(TableResult::isWhole);
    }

    public long savedRows() {
        return tables.stream().mapToLong(TableResult::saved).sum();
    }
}
