package dev.rowkeep.merge;

import dev.rowkeep.sqlite.Value;
import dev.rowkeep.write.model.Origin;
import dev.rowkeep.write.model.Outcome;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where a row came from, and which id it got. A value that the row does not have is NULL.
 *
 * @param sourceId its local id in the source
 * @param id its local id in the database
 */
record MergedRow(String table, String source, Value sourceRowid, Value sourceId, Value id) implements Origin {
    @Override
    public @Nullable String file() {
        return source;
    }

    @Override
    public String describe(Outcome outcome) {
        if (!sourceRowid.isNull()) {
            return source + " rowid " + sourceRowid.literal();
        }
        return sourceId.isNull() ? source : source + " id " + sourceId.literal();
    }

    @Override
    public Map<String, Value> fields() {
        Map<String, Value> fields = new LinkedHashMap<>();
        fields.put("source_rowid", sourceRowid);
        fields.put("source_id", sourceId);
        fields.put("id", id);
        return fields;
    }
}
