package dev.rowkeep.write.table;

import dev.rowkeep.schema.Column;
import dev.rowkeep.sqlite.Statement;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One prepared statement for each list of columns. Rows may give any subset, so only the latest are kept. */
public final class StatementCache {
    private static final int CAPACITY = 256;

    private final Function<List<Column>, Statement> prepare;
    private final Map<String, Statement> statements = new LinkedHashMap<>(16, 0.75f, true);

    private List<Column> lastColumns = List.of();
    private @Nullable Statement last;

    public StatementCache(Function<List<Column>, Statement> prepare) {
        this.prepare = prepare;
    }

    public Statement get(List<Column> columns) {
        if (last != null && columns.equals(lastColumns)) {
            return last;
        }
        String key = positions(columns);
        Statement statement = statements.get(key);
        if (statement == null) {
            if (statements.size() == CAPACITY) {
                Iterator<Statement> eldestFirst = statements.values().iterator();
                eldestFirst.next().close();
                eldestFirst.remove();
            }
            statement = prepare.apply(columns);
            statements.put(key, statement);
        }
        lastColumns = columns;
        last = statement;
        return statement;
    }

    void clear() {
        statements.values().forEach(Statement::close);
        statements.clear();
        last = null;
    }

    /** One character a column, which is much quicker to hash than the columns are. */
    private static String positions(List<Column> columns) {
        char[] positions = new char[columns.size()];
        for (int i = 0; i < positions.length; i++) {
            positions[i] = (char) columns.get(i).position();
        }
        return new String(positions);
    }
}
