package dev.rowkeep.inspect.audit;

import dev.rowkeep.inspect.finding.CommandLines;
import dev.rowkeep.inspect.finding.Finding;
import dev.rowkeep.inspect.finding.Fix;
import dev.rowkeep.inspect.keys.Offenders;
import dev.rowkeep.inspect.keys.RowFinder;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The table under audit, with what every check needs. */
record Subject(Database database, Schema schema, Table table, CommandLines commands) {
    /** The table's name for SQL that a person will read. */
    String quoted() {
        return Sql.quote(table.name());
    }

    RowFinder rows(List<Column> shown) {
        return new RowFinder(database, table, shown);
    }

    Finding finding(Finding.Code code, List<String> columns, Offenders rows, String message, Fix fix) {
        return new Finding(table.name(), code, columns, rows, message, fix);
    }

    Finding finding(Finding.Code code, List<String> columns, String message, Fix fix) {
        return finding(code, columns, Offenders.NONE, message, fix);
    }

    /** A command that changes this table's rows. SQLite refuses any while one of its foreign keys is broken. */
    List<String> change(String sql, String... options) {
        boolean broken = Stream.concat(table.foreignKeys().stream(), schema.referencesTo(table).stream())
                .anyMatch(reference -> ParentKey.find(this, reference).isEmpty());
        Stream<String> unchecked = broken ? Stream.of("--pragma", "foreign_keys=off") : Stream.empty();
        return commands.write(sql, Stream.concat(Stream.of(options), unchecked).toArray(String[]::new));
    }

    /** Whether deleting rows affects no other table through a foreign key. */
    boolean canDelete() {
        return table.type() == Table.Type.TABLE && schema.referencesTo(table).isEmpty();
    }

    List<String> list(String condition) {
        return commands.read("SELECT " + everything() + " FROM " + quoted() + " WHERE " + condition);
    }

    /** A command that lists the rows that share the expressions' values with another, side by side. */
    List<String> listRepeating(List<String> expressions, String condition) {
        String size = freeColumnName("alike");
        return commands.read("SELECT * FROM (SELECT " + everything() + ", count(*) OVER (PARTITION BY "
                + String.join(", ", expressions) + ") AS " + size + " FROM " + quoted() + " WHERE " + condition
                + ") WHERE " + size + " > 1");
    }

    String freeColumnName(String wish) {
        return free(wish, name -> table.findColumn(name).isPresent());
    }

    /** A command that creates an "INDEX" or a "UNIQUE INDEX" under a name that is free. */
    List<String> createIndex(String kind, List<String> columns) {
        String taken = "SELECT 1 FROM main.sqlite_master WHERE name = ? COLLATE NOCASE";
        String index = free(
                table.name() + "_" + String.join("_", columns), name -> database.integer(taken, Value.of(name)) == 1);
        return commands.write(
                "CREATE " + kind + " " + Sql.quote(index) + " ON " + quoted() + " (" + Sql.quoteAll(columns) + ")");
    }

    static List<String> names(List<Column> columns) {
        return columns.stream().map(Column::name).toList();
    }

    /** "sku", or "(sku, depot)" */
    static String phrase(List<String> names) {
        return names.size() == 1 ? names.get(0) : "(" + String.join(", ", names) + ")";
    }

    private String everything() {
        return table.findImplicitRowid().map(rowid -> rowid.name() + ", *").orElse("*");
    }

    private static String free(String wish, Predicate<String> taken) {
        return Stream.concat(Stream.of(wish), IntStream.iterate(2, n -> n + 1).mapToObj(n -> wish + "_" + n))
                .filter(taken.negate())
                .findFirst()
                .orElseThrow();
    }
}
