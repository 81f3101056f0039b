package dev.rowkeep.alter;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The scripts of a folder, by version and direction. */
public final class ScriptFolder {
    private static final Pattern FILE_NAME =
            Pattern.compile("(\\d+)(?:\\D.*)?\\.(up|down)\\.sql", Pattern.CASE_INSENSITIVE);
    private static final String NAMING = "Scripts are named like 0001-name.up.sql and 0001-name.down.sql.";

    private final String name;
    private final NavigableMap<Integer, Script> up = new TreeMap<>();
    private final NavigableMap<Integer, Script> down = new TreeMap<>();

    private ScriptFolder(String name) {
        this.name = name;
    }

    /** Lists a folder that messages call by the given name. */
    public static ScriptFolder read(Path folder, String name, Notices notices) {
        ScriptFolder scripts = new ScriptFolder(name);
        for (Path file : scripts.list(folder)) {
            String fileName = String.valueOf(file.getFileName());
            Matcher parts = FILE_NAME.matcher(fileName);
            if (parts.matches()) {
                Script.Direction direction =
                        Script.Direction.valueOf(parts.group(2).toUpperCase(Locale.ROOT));
                scripts.add(new Script(version(parts.group(1), fileName), direction, file));
            } else if (fileName.toLowerCase(Locale.ROOT).endsWith(".sql") && !fileName.startsWith(".")) {
                notices.warn(
                        Warning.SCRIPT_IGNORED, fileName + " is left out, since it is not named like 0001-name.up.sql");
            }
        }
        if (scripts.up.isEmpty() && scripts.down.isEmpty()) {
            throw Failure.usage(name + " holds no migration scripts", NAMING);
        }
        return scripts;
    }

    /** The target without --to. It is never a lower version, since down scripts delete data. */
    int defaultTarget(int current) {
        int highest = up.isEmpty() ? 0 : up.lastKey();
        if (current > highest) {
            throw Failure.usage(
                    "the database is at version " + current + ", but the up scripts in " + name + " end at " + highest,
                    "Check that the folder is up to date. To go down, name the version with --to.");
        }
        return highest;
    }

    /** The scripts to run, in order. */
    List<Script> scriptsToRun(int from, int to) {
        List<Script> scripts = new ArrayList<>();
        int version = from;
        while (version != to) {
            Script script = version < to ? up.get(version + 1) : down.get(version);
            if (script == null) {
                throw missing(from, to, version < to ? version + 1 : version);
            }
            scripts.add(script);
            version = script.resultingVersion();
        }
        return scripts;
    }

    private Failure missing(int from, int to, int version) {
        String direction = from < to ? "up" : "down";
        String file = String.format(Locale.ROOT, "%04d-name.%s.sql", version, direction);
        return Failure.usage(
                "cannot go from version " + from + " to " + to + ": " + name + " has no " + direction
                        + " script for version " + version,
                "Add " + file + ", which may be empty, or choose another version with --to. Nothing was run.");
    }

    private void add(Script script) {
        Script existing = (script.direction() == Script.Direction.UP ? up : down).put(script.version(), script);
        if (existing != null) {
            throw Failure.usage(
                    existing.name() + " and " + script.name() + " both have version " + script.version(),
                    "Give one of them the next free number.");
        }
    }

    private List<Path> list(Path folder) {
        if (Files.isRegularFile(folder)) {
            throw Failure.usage(name + " is a file", "Name the folder that holds the scripts.");
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        } catch (IOException error) {
            throw Failure.input("cannot read " + name + ": " + FileErrors.describe(error), "Check the path.")
                    .causedBy(error);
        }
    }

    private static int version(String digits, String fileName) {
        BigInteger version = new BigInteger(digits);
        if (version.signum() == 0 || version.bitLength() >= Integer.SIZE) {
            throw Failure.usage(
                    fileName + ": a version runs from 1 to " + Integer.MAX_VALUE,
                    "Number the scripts 1, 2, 3 and so on. Version 0 is the empty database.");
        }
        return version.intValue();
    }
}
