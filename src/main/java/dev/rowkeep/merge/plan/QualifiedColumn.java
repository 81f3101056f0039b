package dev.rowkeep.merge.plan;

import dev.rowkeep.schema.Schema;
import dev.rowkeep.schema.Table;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A typed TABLE.COLUMN, in which either name may hold a dot. The table need not have the column. */
record QualifiedColumn(Table table, String column) {
    static Optional<QualifiedColumn> find(String typed, Schema schema) {
        return IntStream.range(0, typed.length())
                .filter(i -> typed.charAt(i) == '.')
                .boxed()
                .flatMap(dot -> schema.findTable(typed.substring(0, dot)).stream()
                        .map(table -> new QualifiedColumn(table, typed.substring(dot + 1))))
                .max(Comparator.comparing(QualifiedColumn::exists));
    }

    /** Each column of the schema's tables, as COLUMN and as TABLE.COLUMN. */
    static Stream<String> spellings(Schema schema) {
        return schema.entries().stream()
                .filter(entry -> entry.type() == Table.Type.TABLE
                        || (entry.type() == Table.Type.VIRTUAL && schema.canOpen(entry)))
                .flatMap(entry -> schema.table(entry).columnNames().stream()
                        .flatMap(column -> Stream.of(column, entry.name() + "." + column)));
    }

    boolean exists() {
        return table.findColumn(column).isPresent() || table.isRowidName(column);
    }
}
