package dev.rowkeep.device.content;

import dev.rowkeep.sqlite.Value;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Parses a row as {@code content} prints it: {@code _id=1, name=Ann}, with nothing quoted or escaped. */
final class PlainRowParser {
    static final Value BLOB = Value.of("BLOB");

    private static final Pattern NAME = Pattern.compile("(?:^|, )([\\p{L}_][\\p{L}\\p{N}_$]*)=");
    private static final Pattern INTEGER = Pattern.compile("0|-?[1-9]\\d{0,18}");
    private static final Pattern REAL = Pattern.compile("-?\\d+\\.\\d+(E-?\\d+)?");

    private PlainRowParser() {}

    /** The words that come before an = in every row. Text in the values can still add a false name. */
    static List<String> guessColumns(QueryOutput output) {
        Set<String> common = new LinkedHashSet<>();
        output.forEach(entry -> {
            List<String> names = NAME.matcher(entry.text())
                    .results()
                    .map(name -> name.group(1))
                    .toList();
            if (common.isEmpty()) {
                common.addAll(names);
            } else if (!Collections.disjoint(common, names)) {
                common.retainAll(names);
            }
        });
        return List.copyOf(common);
    }

    /** Splits at the known names, in their order. That is certain if each stands there exactly once. */
    static ProviderRow read(QueryOutput.Entry entry, List<String> columns) {
        String text = ", " + entry.text();
        List<Value> values = new ArrayList<>();
        boolean certain = !entry.doubtful();
        int position = 0;
        for (int i = 0; i < columns.size(); i++) {
            String label = label(columns.get(i));
            if (!text.startsWith(label, position)) {
                certain = false;
                values.add(Value.NULL);
                continue;
            }
            int start = position + label.length();
            int next = i + 1 < columns.size() ? text.indexOf(label(columns.get(i + 1)), start) : -1;
            certain &= i == 0 || text.indexOf(label, start) < 0;
            position = next < 0 ? text.length() : next;
            values.add(guessValue(text.substring(start, position)));
        }
        return new ProviderRow(values, certain ? ProviderRow.Fidelity.PRINTED : ProviderRow.Fidelity.UNCERTAIN);
    }

    /** A number only if Java would print it in just this way, so that 007 and 1.50 stay text. */
    private static Value guessValue(String printed) {
        if (INTEGER.matcher(printed).matches() && new BigInteger(printed).bitLength() < Long.SIZE) {
            return Value.of(Long.parseLong(printed));
        }
        if (REAL.matcher(printed).matches()
                && Float.toString(Float.parseFloat(printed)).equals(printed)) {
            return Value.of(Double.parseDouble(printed));
        }
        return printed.equals("NULL") ? Value.NULL : Value.of(printed);
    }

    private static String label(String column) {
        return ", " + column + "=";
    }
}
