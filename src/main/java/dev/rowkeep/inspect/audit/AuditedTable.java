package dev.rowkeep.inspect.audit;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.inspect.FreeNames;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.ParentKey;
import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The table under audit, with helpers that build findings and fixes for it.
 *
 * @param unchecked collects the checks that could not run
 */
record AuditedTable(
        Database database, Schema schema, Table table, FixCommands commands, Set<KeyAudit.Unchecked> unchecked) {
    /** Checks each item. One that needs a missing collation, function or module is noted, and the others still run. */
    <T> List<Finding> checkEach(List<T> items, Function<T, Optional<Finding>> check) {
        List<Finding> findings = new ArrayList<>();
        items.forEach(item -> KeyAudit.attempt(
                table.name(), unchecked, () -> check.apply(item).ifPresent(findings::add)));
        return findings;
    }

    /** The table's name for SQL that a person will read. */
    String quoted() {
        return Sql.quote(table.name());
    }

    Optional<ParentKey> findParentKey(ForeignKey reference) {
        return ParentKey.find(schema, reference);
    }

    RowFinder rows(List<Column> shown) {
        return new RowFinder(database, table, shown);
    }

    Finding finding(Finding.Code code, List<String> columns, FaultyRows rows, String message, Fix fix) {
        return new Finding(table.name(), code, columns, rows, message, fix);
    }

    /** A finding if there are such rows. Only then is the fix worked out, since that may scan the table. */
    Optional<Finding> findingIfAny(
            Finding.Code code, List<Column> columns, FaultyRows rows, String message, Supplier<Fix> fix) {
        return rows.exist()
                ? Optional.of(finding(code, Column.names(columns), rows, message, fix.get()))
                : Optional.empty();
    }

    Finding finding(Finding.Code code, List<String> columns, String message, Fix fix) {
        return finding(code, columns, FaultyRows.NONE, message, fix);
    }

    /** A command that changes this table's rows. Foreign keys are turned off if one is mismatched, since SQLite would refuse it. */
    List<String> change(String sql, String... options) {
        boolean broken = Stream.concat(table.foreignKeys().stream(), schema.referencesTo(table).stream())
                .anyMatch(key -> findParentKey(key).isEmpty());
        Stream<String> more = broken ? Stream.of("--pragma", "foreign_keys=off") : Stream.empty();
        return commands.write(sql, Stream.concat(Stream.of(options), more).toArray(String[]::new));
    }

    /** Whether a DELETE would change nothing but its own rows. */
    boolean canDelete() {
        return table.type() == Table.Type.TABLE
                && schema.referencesTo(table).isEmpty()
                && !table.hasTrigger(Trigger.Event.DELETE)
                && schema.fullTextRebuildsFor(table).isEmpty();
    }

    /** Whether an UPDATE would fire no trigger, and could not delete another row through ON CONFLICT REPLACE. */
    boolean canUpdate() {
        return table.type() == Table.Type.TABLE && !table.hasTrigger(Trigger.Event.UPDATE) && !hidesConflicts();
    }

    boolean hidesConflicts() {
        return table.keys().stream().anyMatch(key -> key.onConflict().isSilent());
    }

    /** The tokens of each definition that meets a condition on sqlite_master and names this table. */
    List<List<Token>> definitionsNamingIt(String condition) {
        return database
                .list("SELECT sql FROM main.sqlite_master WHERE " + condition, row -> Token.split(row.text(0)))
                .stream()
                .filter(tokens -> tokens.stream().anyMatch(token -> Sql.sameName(token.unquoted(), table.name())))
                .toList();
    }

    /** A fix that only shows the table, for where no command is safe. */
    Fix byHand(String advice) {
        return Fix.of(advice, commands.inspect(table.name()));
    }

    List<String> list(String condition) {
        return commands.read("SELECT " + allColumns() + " FROM " + quoted() + " WHERE " + condition);
    }

    /** A command that lists the rows whose values of the expressions repeat, group by group. */
    List<String> listRepeating(List<String> expressions, String condition) {
        String size = FreeNames.column(table, "alike");
        return commands.read("SELECT * FROM (SELECT " + allColumns() + ", count(*) OVER (PARTITION BY "
                + String.join(", ", expressions) + ") AS " + size + " FROM " + quoted() + " WHERE " + condition
                + ") WHERE " + size + " > 1");
    }

    boolean hasRow(String condition) {
        return database.hasRow("SELECT 1 FROM " + table.quoted() + " WHERE " + condition);
    }

    /** A command that creates an "INDEX" or a "UNIQUE INDEX" under a name that is free. */
    List<String> createIndex(String kind, List<Term> terms) {
        String index = FreeNames.object(
                database, table.name() + "_" + terms.stream().map(Term::label).collect(joining("_")));
        String columns = Sql.join(terms, Term::collatedIfNeeded, ", ");
        return commands.write("CREATE " + kind + " " + Sql.quote(index) + " ON " + quoted() + " (" + columns + ")");
    }

    /** "sku", or "(sku, depot)" */
    static String columnList(List<String> names) {
        return names.size() == 1 ? names.get(0) : "(" + String.join(", ", names) + ")";
    }

    static String describe(List<Column> columns) {
        return columnList(Column.names(columns));
    }

    private String allColumns() {
        return table.findImplicitRowid().map(rowid -> rowid.name() + ", *").orElse("*");
    }
}
