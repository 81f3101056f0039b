package dev.rowkeep.inspect;

import static java.util.stream.Collectors.toSet;

import dev.rowkeep.failure.Notices;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.SchemaObject;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Cursor;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.android.AndroidMetadata;
import dev.rowkeep.sqlite.android.AndroidSqlite;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the statements that make an equal database. */
public record SqlDump(Database database, Schema schema, Consumer<String> lines) {
    /** The digits that tell any two doubles apart. */
    private static final MathContext ALL_DIGITS = new MathContext(17);

    /** @param chosen the tables and views to write, with their indexes and triggers; none for the whole database */
    public List<ExportedTable> write(List<Schema.Entry> chosen, Notices notices) {
        Set<String> names = schema.entries().stream()
                .filter(entry -> chosen.isEmpty()
                        || chosen.contains(entry)
                        || schema.findOwner(entry).filter(chosen::contains).isPresent())
                .map(entry -> Sql.fold(entry.name()))
                .collect(toSet());
        List<SchemaObject> objects = SchemaObject.readAll(database).stream()
                .filter(object -> !object.isInternal() && names.contains(Sql.fold(object.table())))
                .toList();

        if (objects.stream().anyMatch(SqlDump::needsAndroid)) {
            notices.note("the dump needs Android's collations, which `rowkeep exec` has and the sqlite3 shell lacks");
        }

        // By these two lines the sqlite3 shell knows a dump, and lets it write the tables of a full-text index.
        statement("PRAGMA foreign_keys=OFF");
        statement("BEGIN TRANSACTION");
        lines.accept("-- rowkeep dump, version 1"
                + AndroidMetadata.findLocale(database)
                        .filter(locale -> locale.matches("[\\w-]+"))
                        .map(locale -> ", Android locale " + locale)
                        .orElse(""));
        if (chosen.isEmpty()) {
            writeSetting("encoding", "UTF-8");
        }
        List<ExportedTable> tables = new ArrayList<>();
        objects.stream()
                .filter(object -> object.isTable() && !object.isVirtual())
                .forEach(table -> writeTable(table, tables));
        objects.stream()
                .filter(SchemaObject::isVirtual)
                .forEach(table -> table.registerSql().forEach(this::statement));
        objects.stream().filter(object -> !object.isTable()).forEach(object -> statement(object.createSql()));
        writeCounters(objects);
        writeStatistics(names, chosen.isEmpty());
        if (chosen.isEmpty()) {
            writeSetting("user_version", "0");
            writeSetting("application_id", "0");
        }
        statement("COMMIT");
        return tables;
    }

    private static boolean needsAndroid(SchemaObject object) {
        List<Token> tokens = Token.split(object.sql());
        return IntStream.range(1, tokens.size())
                .anyMatch(i -> tokens.get(i - 1).is("COLLATE")
                        && AndroidSqlite.isCollation(tokens.get(i).unquoted()));
    }

    private void writeTable(SchemaObject object, List<ExportedTable> tables) {
        Table table = schema.table(schema.findEntry(object.name()).orElseThrow());
        String columns =
                Column.quoteAll(Stream.concat(table.findImplicitRowid().stream(), table.writableColumns().stream())
                        .toList());
        boolean listed = table.findImplicitRowid().isPresent()
                || table.columns().stream().anyMatch(Column::isGenerated);
        statement(object.createSql());
        long rows = writeRows(
                Sql.quote(table.name()) + (listed ? " (" + columns + ")" : ""),
                "SELECT " + columns + " FROM " + table.quoted() + " NOT INDEXED");
        if (table.type() == Table.Type.TABLE) {
            tables.add(new ExportedTable(table.name(), rows, null));
        }
    }

    /** The inserts have set each AUTOINCREMENT counter to the highest id, but rows with higher ones may have been deleted. */
    private void writeCounters(List<SchemaObject> objects) {
        if (schema.findEntry("sqlite_sequence").isEmpty()) {
            return;
        }
        for (SchemaObject object : objects) {
            if (object.isTable()
                    && !object.isVirtual()
                    && schema.table(object.name()).hasAutoincrement()) {
                String where = " WHERE name = " + Value.of(object.name()).literal();
                statement("DELETE FROM sqlite_sequence" + where);
                writeRows("sqlite_sequence", "SELECT name, seq FROM main.sqlite_sequence" + where);
            }
        }
    }

    private void writeStatistics(Set<String> tables, boolean isWhole) {
        if (schema.findEntry("sqlite_stat1").isEmpty()) {
            return;
        }
        statement("ANALYZE sqlite_master"); // This makes sqlite_stat1, and analyzes nothing.
        if (isWhole && schema.findEntry("sqlite_stat4").isEmpty()) {
            statement("DROP TABLE IF EXISTS sqlite_stat4"); // Some builds of SQLite make this one too.
        }
        database.forEach("SELECT tbl, idx, stat FROM main.sqlite_stat1", rows -> {
            if (tables.contains(Sql.fold(rows.text(0)))) {
                insert("sqlite_stat1", rows.values(0, 3));
            }
        });
    }

    private void writeSetting(String pragma, String usual) {
        Value value =
                database.findFirst("PRAGMA main." + pragma, row -> row.value(0)).orElseThrow();
        if (!database.text("PRAGMA main." + pragma).equals(usual)) {
            statement("PRAGMA " + pragma + "=" + value.literal());
        }
    }

    private long writeRows(String target, String query) {
        long count = 0;
        try (Cursor rows = database.query(query)) {
            int width = rows.columnNames().size();
            for (; rows.next(); count++) {
                insert(target, rows.values(0, width));
            }
        }
        return count;
    }

    private void insert(String target, Value[] row) {
        statement("INSERT INTO " + target + " VALUES (" + Sql.join(row.length, i -> exact(row[i]), ",") + ")");
    }

    private void statement(String sql) {
        lines.accept(sql + ";");
    }

    /** SQL that gives this very value, also after the sqlite3 shell has read it line by line. */
    private static String exact(Value value) {
        if (value instanceof Value.Real real
                && Double.isFinite(real.value())
                && real.value() != Math.rint(real.value())) {
            return exact(real);
        }
        return value instanceof Value.Text text && text.isValid()
                ? spelledOut(spelledOut(text.literal(), '\r'), '\0')
                : value.literal();
    }

    /** SQLite may misread the shortest digits if they lie almost halfway between two doubles. */
    private static String exact(Value.Real real) {
        String shortest = real.literal();
        BigDecimal stored = new BigDecimal(real.value());
        double error = new BigDecimal(shortest).subtract(stored).abs().doubleValue();
        return error < 0.45 * Math.ulp(real.value())
                ? shortest
                : stored.round(ALL_DIGITS).toString();
    }

    /** The shell drops a CR at the end of a line, and a NUL ends any statement. */
    private static String spelledOut(String sql, char character) {
        if (sql.indexOf(character) < 0) {
            return sql;
        }
        String mark = "{" + (int) character + "}";
        while (sql.contains(mark)) {
            mark = mark.replace("}", "_}");
        }
        return "replace(" + sql.replace(String.valueOf(character), mark) + ",'" + mark + "',char(" + (int) character
                + "))";
    }
}
