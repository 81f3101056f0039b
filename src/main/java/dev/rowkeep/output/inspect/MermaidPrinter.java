package dev.rowkeep.output.inspect;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.inspect.Diagram;
import dev.rowkeep.output.Console;
import dev.rowkeep.schema.Column;
import dev.rowkeep.schema.ForeignKey;
import dev.rowkeep.schema.Key;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Prints an entity relationship diagram. See https://mermaid.js.org/syntax/entityRelationshipDiagram.html. */
public record MermaidPrinter(Console console, Diagram diagram) {
    /**
     * What could be read as syntax, HTML or Markdown even in quotes: all but letters, digits, and a single space or
     * underscore between those. "direction TB" is a statement wherever it stands in a line.
     */
    private static final Pattern SPECIAL = Pattern.compile(
            "[^\\p{L}\\p{M}\\p{N} _]|(?<![\\p{L}\\p{N}])[ _]|[ _](?![\\p{L}\\p{N}])|(?<=(?i:direction)) |\\ufb02");

    /** A column's name and type cannot be quoted, and must each be one such word. */
    private static final Pattern NOT_IN_WORD = Pattern.compile("[^\\p{L}\\p{N}_]|[^\\w\\u00c0-\\ud7ff]");

    private static final Pattern BAD_START = Pattern.compile("(?i)$|\\d|[PFU]K(?!\\w)");

    public void print() {
        console.println("erDiagram");
        diagram.tables().forEach(this::printTable);
        diagram.foreignKeys().forEach(this::printForeignKey);
    }

    private void printTable(Table table) {
        console.println("    " + quote(table.name()) + " {");
        for (Column column : table.columns()) {
            List<String> marks = new ArrayList<>();
            List<String> comments = new ArrayList<>();
            if (!word(column.name()).equals(column.name())) {
                comments.add(column.name());
            }
            if (table.primaryKeyColumns().contains(column)) {
                marks.add("PK");
            }
            if (table.foreignKeys().stream().anyMatch(key -> key.columns().contains(column.name()))) {
                marks.add("FK");
            }
            List<Key> unique = table.keys().stream()
                    .filter(key ->
                            key.kind() == Key.Kind.UNIQUE && key.columns().contains(column))
                    .toList();
            if (!unique.isEmpty()) {
                marks.add("UK");
            }
            unique.stream()
                    .filter(key -> key.terms().size() > 1)
                    .forEach(key -> comments.add("unique with "
                            + key.labels().stream()
                                    .filter(label -> !label.equals(column.name()))
                                    .collect(joining(" and "))));
            console.println("        " + type(column) + " " + word(column.name())
                    + (marks.isEmpty() ? "" : " " + String.join(", ", marks))
                    + (comments.isEmpty() ? "" : " " + quote(String.join(", ", comments))));
        }
        console.println("    }");
    }

    private void printForeignKey(ForeignKey key) {
        Table child = findTable(key.child()).orElseThrow();
        List<Column> columns = key.columns().stream().map(child::column).toList();
        boolean required = columns.stream().allMatch(column -> column.notNull() || child.isRowidAlias(column));
        boolean single = child.keys().stream()
                .anyMatch(unique -> unique.identifiesRows() && columns.containsAll(unique.columns()));
        String parent = findTable(key.parent()).map(Table::name).orElse(key.parent());
        console.println("    " + quote(parent) + (required ? " ||--" : " |o--") + (single ? "o| " : "o{ ")
                + quote(child.name()) + " : " + quote(String.join(" and ", key.columns())));
    }

    private Optional<Table> findTable(String name) {
        return diagram.tables().stream()
                .filter(table -> Sql.sameName(table.name(), name))
                .findFirst();
    }

    /** The declared type without its size. */
    private static String type(Column column) {
        String type = column.declaredType().replaceFirst("(?s)\\s*\\(.*", "");
        return type.isEmpty() ? "ANY" : word(type);
    }

    private static String word(String text) {
        String word = NOT_IN_WORD.matcher(text).replaceAll("_");
        return BAD_START.matcher(word).lookingAt() ? "_" + word : word;
    }

    /** Special characters become Mermaid's entity codes. A name cannot be empty, so that becomes a NUL, which no real name holds. */
    private static String quote(String text) {
        return '"'
                + SPECIAL.matcher(text.isEmpty() ? "\0" : text)
                        .replaceAll(match -> "#" + match.group().codePointAt(0) + ";")
                + '"';
    }
}
