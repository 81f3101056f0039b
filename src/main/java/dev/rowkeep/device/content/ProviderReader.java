package dev.rowkeep.device.content;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads rows as faithfully as the provider allows: through a {@link TypedProjection}, or else with the {@link PlainRowParser}. */
public final class ProviderReader {

    private enum Expressions {
        UNKNOWN,
        EVALUATED,
        REFUSED
    }

    private final ProviderClient content;
    private Expressions expressions = Expressions.UNKNOWN;

    public ProviderReader(ProviderClient content) {
        this.content = content;
    }

    /** The caller closes the rows. */
    public ProviderRows read(Selection selection) {
        return selection.columns().isEmpty()
                ? readAllColumns(selection)
                : findExact(selection).orElseGet(() -> printed(selection));
    }

    /** Learns the names from a first answer, and has the provider confirm them by asking again. */
    private ProviderRows readAllColumns(Selection selection) {
        List<String> names;
        try (QueryOutput first = content.query(selection)) {
            names = new ArrayList<>(PlainRowParser.guessColumns(first));
        }
        while (!names.isEmpty()) {
            try {
                return read(selection.withColumns(names));
            } catch (ProviderError refusal) {
                Optional<String> falseName = refusal.findUnknownColumn();
                if (falseName.isEmpty() || !names.remove(falseName.get())) {
                    break;
                }
            }
        }
        return printed(selection);
    }

    private Optional<ProviderRows> findExact(Selection selection) {
        List<String> columns = selection.columns();
        if (expressions == Expressions.REFUSED || !TypedProjection.supports(columns)) {
            return Optional.empty();
        }
        QueryOutput output;
        try {
            output = content.query(selection.withColumns(TypedProjection.projection(columns)));
        } catch (ProviderError refusal) {
            // A misspelt column does not show that the provider refuses expressions.
            if (expressions == Expressions.UNKNOWN && !refusal.detail().contains("no such column")) {
                expressions = Expressions.REFUSED;
            }
            return Optional.empty();
        }
        if (output.count(entry -> TypedProjection.read(entry, columns).isEmpty()) > 0) {
            expressions = Expressions.REFUSED;
        } else if (output.count() > 0) {
            expressions = Expressions.EVALUATED;
        }
        // An empty answer may also be a quiet refusal, so it counts only from a provider that has answered before.
        if (expressions != Expressions.EVALUATED) {
            output.close();
            return Optional.empty();
        }
        return Optional.of(new ProviderRows(
                output, columns, entry -> TypedProjection.read(entry, columns).orElseThrow()));
    }

    /** Some providers ignore a projection and give their own columns. */
    private ProviderRows printed(Selection selection) {
        QueryOutput output = content.query(selection);
        List<String> guessed = PlainRowParser.guessColumns(output);
        List<String> asked = selection.columns();
        boolean honoured = guessed.isEmpty() || (!asked.isEmpty() && output.count(entry -> fits(entry, asked)) > 0);
        List<String> columns = honoured ? asked : guessed;
        return new ProviderRows(output, columns, entry -> PlainRowParser.read(entry, columns));
    }

    private static boolean fits(QueryOutput.Entry entry, List<String> columns) {
        return entry.text().startsWith(columns.get(0) + "=")
                && columns.stream().skip(1).allMatch(column -> entry.text().contains(", " + column + "="));
    }
}
