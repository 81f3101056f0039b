package dev.rowkeep.device.content;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Statement;
import dev.rowkeep.sqlite.Transaction;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.watch.Event;
import dev.rowkeep.watch.WatchedDatabase;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A provider's rows as {@code watch} follows them. Every look is a query, whose answer becomes a table with the key as
 * its primary key and {@code _id} as its rowid.
 */
public final class WatchedProvider implements WatchedDatabase {
    private static final String ID = "_id";
    private static final String TABLE = "provider";

    private final ContentUri uri;
    private final ProviderReader reader;
    private final List<String> key;
    private final Connector connector;
    private final Notices notices;
    /** The columns are unknown until a first row has named them. */
    private Selection selection;

    private boolean hasUniqueIds = true;

    public WatchedProvider(ProviderClient content, Selection selection, List<String> key, Connector connector) {
        this.uri = content.uri();
        this.reader = new ProviderReader(content);
        this.selection = selection;
        this.key = key;
        this.connector = connector;
        this.notices = connector.notices().once();
    }

    @Override
    public String name() {
        return uri.toString();
    }

    /** A provider has nothing cheaper to ask for than its rows, so no stamp equals another. */
    @Override
    public Object stamp() {
        return new Object();
    }

    @Override
    public void copyTo(Path file) {
        try (ProviderRows rows = reader.read(selection);
                Database copy = connector.open(file, Access.CREATE, name())) {
            List<String> columns = rows.columns().isEmpty() ? key : rows.columns();
            int[] keyPositions = key.stream()
                    .mapToInt(name -> requirePosition(name, columns))
                    .toArray();
            copy.execute("PRAGMA synchronous = OFF");
            try (Transaction transaction = Transaction.begin(copy, Transaction.Lock.IMMEDIATE)) {
                copy.execute("CREATE TABLE " + TABLE + "(" + Sql.quoteAll(columns) + ", PRIMARY KEY ("
                        + Sql.quoteAll(key) + "))");
                rows.forEach(row -> insert(copy, columns, keyPositions, row.values()));
                transaction.commit();
            }
            rows.warnOfLosses(notices);
            selection = selection.withColumns(rows.columns());
        }
    }

    /** The table's schema changes only when the first row arrives, which the provider would not call a change of schema. */
    @Override
    public Optional<Event> translate(Event event) {
        if (!(event instanceof Event.RowEvent row)) {
            return Optional.empty();
        }
        Long id = hasUniqueIds ? row.rowid() : null;
        String itemUri = id == null ? null : uri.item(id).toString();
        return Optional.of(new Event.RowEvent(name(), row.kind(), id, itemUri, row.key(), row.before(), row.after()));
    }

    private void insert(Database copy, List<String> columns, int[] keyPositions, List<Value> values) {
        List<Value> keyValues = IntStream.of(keyPositions).mapToObj(values::get).toList();
        if (keyValues.stream().anyMatch(Value::isNull)) {
            notices.warn(Warning.CHANGES_MISSED, "rows with NULL in the key are not watched");
            return;
        }
        int idPosition = position(ID, columns);
        Value id = idPosition < 0 ? Value.NULL : values.get(idPosition);
        hasUniqueIds &= id instanceof Value.Int
                && !copy.statement("SELECT 1 FROM " + TABLE + " WHERE _rowid_ = ?")
                        .hasRow(id);
        Statement insert = copy.statement("INSERT OR IGNORE INTO " + TABLE + "(_rowid_, " + Sql.quoteAll(columns)
                + ") VALUES (" + Sql.parameters(columns.size() + 1) + ")");
        if (insert.update(Stream.concat(Stream.of(hasUniqueIds ? id : Value.NULL), values.stream())
                        .toArray(Value[]::new))
                == 0) {
            throw Failure.usage(
                    uri + " has several rows with the key "
                            + keyValues.stream().map(Value::literal).collect(joining(", ")),
                    "Add columns to --key until it identifies a row.");
        }
    }

    private int requirePosition(String name, List<String> columns) {
        int position = position(name, columns);
        if (position < 0) {
            throw Failure.usage(
                    uri + " gives no column " + name + " for the key", Suggestions.advise(name, columns, "columns"));
        }
        return position;
    }

    private static int position(String name, List<String> columns) {
        return IntStream.range(0, columns.size())
                .filter(i -> Sql.sameName(columns.get(i), name))
                .findFirst()
                .orElse(-1);
    }
}
