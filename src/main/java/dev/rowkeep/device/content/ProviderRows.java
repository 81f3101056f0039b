package dev.rowkeep.device.content;

import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.inspect.RowSink;
import dev.rowkeep.sqlite.Value;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** The answer to a query. */
public final class ProviderRows implements AutoCloseable {
    private final QueryOutput output;
    private final List<String> columns;
    private final Function<QueryOutput.Entry, ProviderRow> reader;

    ProviderRows(QueryOutput output, List<String> columns, Function<QueryOutput.Entry, ProviderRow> reader) {
        this.output = output;
        this.columns = columns;
        this.reader = reader;
    }

    /** None if none were selected and there is no row, since {@code content} prints names only with values. */
    List<String> columns() {
        return columns;
    }

    void forEach(Consumer<ProviderRow> action) {
        output.forEach(entry -> action.accept(reader.apply(entry)));
    }

    public void sendTo(RowSink sink) {
        sink.begin(columns);
        forEach(row -> sink.accept(row.values().toArray(Value[]::new)));
        sink.flush();
        sink.end();
    }

    /** Says where the rows differ from what the provider holds, or may. */
    public void warnOfLosses(Notices notices) {
        String remedy = "; --select one column at a time, or pull the database";
        long uncertain = output.count(entry -> reader.apply(entry).fidelity() == ProviderRow.Fidelity.UNCERTAIN);
        if (uncertain > 0) {
            notices.warn(
                    Warning.PROVIDER_VALUES_LOST,
                    Counts.plural(uncertain, "row")
                            + " cannot be parsed with certainty, as the device prints text without quotes" + remedy);
        }
        if (output.count(entry -> hidesBlob(reader.apply(entry))) > 0) {
            notices.warn(
                    Warning.PROVIDER_VALUES_LOST,
                    "the provider does not give the bytes of a blob; the text BLOB stands in for them");
        }
    }

    @Override
    public void close() {
        output.close();
    }

    private static boolean hidesBlob(ProviderRow row) {
        return row.fidelity() != ProviderRow.Fidelity.EXACT && row.values().contains(PlainRowParser.BLOB);
    }
}
