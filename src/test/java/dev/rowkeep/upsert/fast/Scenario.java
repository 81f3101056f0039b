package dev.rowkeep.upsert.fast;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rowkeep.testing.Result;
import dev.rowkeep.testing.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** A random table with rows in it, an input and options, all drawn from one seed. */
final class Scenario implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();

    final Design design;
    final Options options;
    final List<Map<String, Object>> input;
    final SortedMap<Long, Map<String, Object>> stored;
    private final Path folder;
    private final Workspace workspace;

    Scenario(long seed, UnaryOperator<Design> adjust) throws IOException {
        Random random = new Random(seed);
        design = adjust.apply(Design.random(random));
        options = Options.random(random, design);
        input = Dice.rows(random, random.nextBoolean() ? 4 : 25);
        Model filler =
                new Model(design, Options.plain(design.keys().isEmpty() ? List.of("ean") : List.of()), new TreeMap<>());
        Dice.rows(random, 20).forEach(filler::upsert);
        stored = filler.table();

        folder = Files.createTempDirectory("scenario");
        workspace = new Workspace(folder);
        StringBuilder sql = new StringBuilder("PRAGMA synchronous = OFF; " + design.sql());
        String columns = (design.hasRowid() ? "rowid, " : "") + String.join(", ", Design.COLUMNS);
        for (String row : show(stored)) {
            sql.append("; INSERT INTO t (" + columns + ") VALUES (" + row.replace('|', ',') + ")");
        }
        workspace.sql(sql.toString());
    }

    Result run(List<Map<String, Object>> rows, String arguments) {
        return workspace
                .stdin(jsonLines(rows))
                .run("upsert t.db t - --format json --pragma synchronous=off " + arguments);
    }

    static String jsonLines(List<Map<String, Object>> rows) {
        return rows.stream().map(row -> JSON.valueToTree(row).toString()).collect(joining("\n"));
    }

    List<String> table() {
        return workspace.rows("SELECT " + (design.hasRowid() ? "rowid, " : "") + "* FROM t").stream()
                .sorted()
                .toList();
    }

    /** A model's table in the form of {@link #table()}. */
    List<String> show(SortedMap<Long, Map<String, Object>> rows) {
        return rows.entrySet().stream()
                .map(row -> (design.hasRowid() ? row.getKey() + "|" : "")
                        + Design.COLUMNS.stream()
                                .map(row.getValue()::get)
                                .map(value ->
                                        value instanceof String ? "'" + value + "'" : Objects.toString(value, "NULL"))
                                .collect(joining("|")))
                .sorted()
                .toList();
    }

    @Override
    public String toString() {
        return design.sql() + "\n" + show(stored) + "\n" + options.arguments() + "\n" + input;
    }

    @Override
    public void close() throws IOException {
        Files.delete(workspace.path(Workspace.DATABASE));
        Files.delete(folder);
    }
}
