package dev.rowkeep.cli;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.cli.option.Context;
import dev.rowkeep.cli.start.Arguments;
import dev.rowkeep.cli.start.Kernel32;
import dev.rowkeep.cli.start.StartUpCache;
import dev.rowkeep.cli.start.WindowsArguments;
import dev.rowkeep.failure.OperatingSystem;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Terminal;
import dev.rowkeep.sqlite.connect.NativeLibrary;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Fills the launcher's cache: unpacks SQLite, writes the option table, and runs the usual commands so that the JVM can
 * list their classes.
 */
public final class WarmUp {
    private static final String CSV = "sku,name,qty,price,day\nA,bolt,1,0.5,2024-01-31\nB,nut,2,0.25,2024-02-01\n";
    private static final int LONG_CSV_ROWS = 700;
    private static final String TABLE = """
            CREATE TABLE stock (sku TEXT PRIMARY KEY REFERENCES item (sku), qty INT CHECK (qty > 0), price REAL DEFAULT 0);
            CREATE INDEX by_qty ON stock (qty);
            CREATE TRIGGER copy AFTER UPDATE ON stock BEGIN UPDATE item SET qty = new.qty; END;""";
    /** The line that repeats an option is there to be parsed by picocli. */
    private static final List<String> COMMAND_LINES = List.of(
            "import-csv a.db item items.csv --create --key sku",
            "import-csv b.db item items.csv --create --key sku --format json",
            "import-csv c.db item old.csv --create --key sku",
            "import-csv c.db item new.csv",
            "upsert a.db item --set sku=A --set qty=3 --set price=1.5",
            "upsert a.db item --set sku=C --format jsonl",
            "upsert a.db item --set _id=1 --set sku=B",
            "upsert a.db item item.json --format json",
            "upsert a.db item item.json",
            "migrate a.db .",
            "upsert a.db stock item.json",
            "upsert a.db stock --set sku=A --set qty=9",
            "apply a.db operations.jsonl",
            "inspect a.db",
            "inspect a.db item",
            "keys-check a.db",
            "pragma a.db user_version",
            "query a.db VALUES(1) --format csv",
            "query a.db VALUES(1)",
            "diff a.db b.db",
            "upsert a.db item item.json --quiet --quiet",
            "upsert --help",
            "--version");

    private WarmUp() {}

    /** Takes an empty folder, from which the cache's files are moved afterwards. */
    public static void main(String[] arguments) throws IOException {
        Path scratch = Path.of(arguments[0]);
        Main.chooseLocale();
        NativeLibrary.unpackInto(scratch);
        if (OperatingSystem.IS_WINDOWS) {
            Kernel32.unpackInto(scratch);
        }
        NativeLibrary.preload();
        // The next three are here for their classes alone.
        Main.context();
        Arguments.asTyped(List.of(), Map.of(WindowsArguments.LINE, ":end"));
        StartUpCache.open();
        String options = OptionTable.text();
        Files.writeString(scratch.resolve(StartUpCache.OPTION_TABLE), options);
        Files.writeString(scratch.resolve("items.csv"), CSV);
        Files.writeString(scratch.resolve("old.csv"), longCsv(2));
        Files.writeString(scratch.resolve("new.csv"), longCsv(3));
        Files.writeString(scratch.resolve("item.json"), "{\"sku\": \"A\", \"qty\": 4, \"price\": 2.5}");
        Files.writeString(scratch.resolve("0001-stock.up.sql"), TABLE);
        Files.writeString(
                scratch.resolve("operations.jsonl"),
                "{\"op\": \"upsert\", \"table\": \"stock\", \"values\": {\"sku\": \"B\"}}");
        for (String line : COMMAND_LINES) {
            Console console =
                    new Console(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), Terminal.NONE);
            Rowkeep.run(
                    List.of(line.split(" ")),
                    new Context(InputStream.nullInputStream(), console, Map.of(), scratch),
                    options);
        }
    }

    /** Enough rows for the fast paths. Two such files share some of their keys, with other values. */
    private static String longCsv(int step) {
        return IntStream.range(0, LONG_CSV_ROWS)
                .mapToObj(row -> "K" + row * step + ",bolt," + row + ",0.5,2024-01-31\n")
                .collect(joining("", CSV, ""));
    }
}
