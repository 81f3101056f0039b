package dev.rowkeep.output.inspect;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.inspect.TableProfile;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.EnumWords;
import dev.rowkeep.output.TextTable;
import dev.rowkeep.schema.ConflictClause;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Index;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.schema.Term;
import dev.rowkeep.schema.Trigger;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Prints {@code inspect DB TABLE} as text. */
public record ProfileText(Console console, TableProfile profile) {

    public void print() {
        Table table = profile.table();
        if (!console.isQuiet()) {
            console.println(console.style().bold(Display.escape(table.name())) + "  " + headline());
            ColumnsText columns = new ColumnsText(console, profile);
            columns.printProfiles();
            section("Blobs", columns.blobKinds());
            section("Mixed storage classes", columns.mixtures());
            section("Keys", table.keys().stream().map(key -> List.of(ReportParts.key(key) + keyRemark(key))));
            section(
                    "Indexes",
                    table.indexes().stream()
                            .filter(index -> index.origin() == Index.Origin.CREATE_INDEX)
                            .map(ProfileText::index));
            section(
                    "Refers to",
                    table.foreignKeys().stream()
                            .map(key -> reference(
                                    ReportParts.names(key.columns()),
                                    key.parent() + " (" + String.join(", ", key.parentColumns()) + ")",
                                    key)));
            section(
                    "Referred to by",
                    profile.references().stream()
                            .map(key -> reference(
                                    Display.escape(key.child()) + " (" + ReportParts.names(key.columns()) + ")",
                                    String.join(", ", key.parentColumns()),
                                    key)));
            for (Trigger trigger : table.triggers()) {
                printSql(
                        "Trigger " + Display.escape(trigger.name()) + ", "
                                + EnumWords.of(trigger.timing()).replace('-', ' ') + " "
                                + EnumWords.of(trigger.event()),
                        trigger.sql());
            }
            if (table.type() == Table.Type.VIEW || table.type() == Table.Type.VIRTUAL) {
                printSql("Definition", table.sql());
            }
            columns.printFirstRows();
        }
        profile.problem()
                .ifPresent(problem -> console.printWrapped(console.style()
                                .yellow(
                                        profile.firstRows().isEmpty()
                                                ? "Its rows cannot be read: "
                                                : "Some columns cannot be read: ")
                        + Display.escape(problem)));
    }

    private String headline() {
        Table table = profile.table();
        List<String> facts = new ArrayList<>();
        facts.add((table.strict() ? "strict " : "")
                + EnumWords.of(table.type())
                + (table.type() == Table.Type.VIRTUAL || table.type() == Table.Type.SHADOW ? " table" : "")
                + (table.type() == Table.Type.TABLE && table.rowid() == Table.Rowid.NONE ? " without rowid" : ""));
        profile.rows().ifPresent(rows -> facts.add(Counts.plural(rows, "row")));
        if (profile.rows().isEmpty() && profile.problem().isEmpty()) {
            facts.add("too slow to count");
        }
        profile.size().ifPresent(size -> facts.add(Display.bytes(size)));
        return String.join(", ", facts);
    }

    private String keyRemark(Key key) {
        List<String> remarks = new ArrayList<>();
        if (key.index() == null) {
            remarks.add("the rowid");
        }
        key.terms().stream()
                .map(Term::collation)
                .distinct()
                .filter(name -> !Sql.sameName(name, "BINARY"))
                .forEach(name -> remarks.add("collate " + Display.escape(name)));
        if (key.onConflict() != ConflictClause.ABORT) {
            remarks.add("on conflict " + EnumWords.of(key.onConflict()));
        }
        return remarks.isEmpty() ? "" : console.style().dim("  " + String.join(", ", remarks));
    }

    private static List<String> index(Index index) {
        String terms = index.terms().stream()
                .map(term ->
                        term.label() + (Sql.sameName(term.collation(), "BINARY") ? "" : " collate " + term.collation()))
                .collect(joining(", ", "(", ")"));
        return List.of(
                Display.escape(index.name()),
                ReportParts.oneLine((index.unique() ? "unique " : "")
                        + terms
                        + (index.where() == null ? "" : " where " + index.where())));
    }

    private List<String> reference(String from, String to, ForeignKey key) {
        List<String> rules = new ArrayList<>();
        if (key.onDelete() != ForeignKey.Action.NO_ACTION) {
            rules.add("delete: " + key.onDelete().sql());
        }
        if (key.onUpdate() != ForeignKey.Action.NO_ACTION) {
            rules.add("update: " + key.onUpdate().sql());
        }
        if (key.deferred()) {
            rules.add("deferred");
        }
        return List.of(
                from,
                "→ " + Display.escape(to),
                console.style().dim(String.join(", ", rules).toLowerCase(Locale.ROOT)));
    }

    private void section(String title, Stream<List<String>> rows) {
        List<List<String>> all = rows.toList();
        if (!all.isEmpty()) {
            ReportParts.title(console, title);
            TextTable table = new TextTable();
            all.forEach(table::add);
            table.print(console, "  ");
        }
    }

    /** Keeps the lines and their indentation, and wraps those that are too long. */
    private void printSql(String title, String sql) {
        ReportParts.title(console, title);
        sql.replace("\t", "  ").lines().filter(line -> !line.isBlank()).forEach(line -> {
            int indent = Math.min(
                    line.length() - line.stripLeading().length(),
                    console.terminal().width() / 4);
            console.printWrapped(" ".repeat(2 + indent), Display.escape(line.strip()));
        });
    }
}
