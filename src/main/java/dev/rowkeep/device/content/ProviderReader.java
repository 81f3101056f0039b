package dev.rowkeep.device.content;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads rows as faithfully as the provider allows: in the {@link ExactForm}, or else in the {@link PrintedForm}. */
public final class ProviderReader {

    private enum Exactness {
        UNKNOWN,
        OFFERED,
        REFUSED
    }

    private final ContentCommand content;
    private Exactness exactness = Exactness.UNKNOWN;

    public ProviderReader(ContentCommand content) {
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
        try (Printout first = content.query(selection)) {
            names = new ArrayList<>(PrintedForm.guessColumns(first));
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
        if (exactness == Exactness.REFUSED || !ExactForm.suits(columns)) {
            return Optional.empty();
        }
        Printout printout;
        try {
            printout = content.query(selection.withColumns(ExactForm.projection(columns)));
        } catch (ProviderError refusal) {
            // A name that is wrong says nothing about expressions.
            if (exactness == Exactness.UNKNOWN && !refusal.detail().contains("no such column")) {
                exactness = Exactness.REFUSED;
            }
            return Optional.empty();
        }
        if (printout.count(entry -> ExactForm.read(entry, columns).isEmpty()) > 0) {
            exactness = Exactness.REFUSED;
        } else if (printout.count() > 0) {
            exactness = Exactness.OFFERED;
        }
        // An empty answer may also be a quiet refusal, so it counts only from a provider that has answered before.
        if (exactness != Exactness.OFFERED) {
            printout.close();
            return Optional.empty();
        }
        return Optional.of(new ProviderRows(
                printout, columns, entry -> ExactForm.read(entry, columns).orElseThrow()));
    }

    /** Some providers ignore a projection and give their own columns. */
    private ProviderRows printed(Selection selection) {
        Printout printout = content.query(selection);
        List<String> guessed = PrintedForm.guessColumns(printout);
        List<String> asked = selection.columns();
        boolean honoured = guessed.isEmpty() || (!asked.isEmpty() && printout.count(entry -> fits(entry, asked)) > 0);
        List<String> columns = honoured ? asked : guessed;
        return new ProviderRows(printout, columns, entry -> PrintedForm.read(entry, columns));
    }

    private static boolean fits(Printout.Entry entry, List<String> columns) {
        return entry.text().startsWith(columns.get(0) + "=")
                && columns.stream().skip(1).allMatch(column -> entry.text().contains(", " + column + "="));
    }
}
