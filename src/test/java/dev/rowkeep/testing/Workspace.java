package dev.rowkeep.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowkeep.cli.Rowkeep;
import dev.rowkeep.cli.option.Context;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A folder in which a test runs rowkeep in-process. It looks at databases through plain JDBC, not through rowkeep. */
public final class Workspace {
    /** The database that {@link #sql}, {@link #rows} and {@link #dump} use unless another is named. */
    public static final String DATABASE = "t.db";

    private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

    private final Path folder;
    private final Map<String, String> environment = new HashMap<>();
    private Supplier<InputStream> stdin = InputStream::nullInputStream;
    private Terminal terminal = Terminal.NONE;

    public Workspace(Path folder) {
        this.folder = folder;
    }

    public Path path(String name) {
        return folder.resolve(name);
    }

    public Workspace file(String name, String text) {
        return file(name, text.getBytes(UTF_8));
    }

    public Workspace file(String name, byte[] bytes) {
        try {
            Files.createDirectories(path(name).getParent());
            Files.write(path(name), bytes);
            return this;
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    /** Copies a file or a folder into the workspace. */
    public Workspace copy(Path source, String name) {
        try (Stream<Path> files = Files.walk(source)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path target = path(name).resolve(source.relativize(file));
                Files.createDirectories(target.getParent());
                Files.copy(file, target, StandardCopyOption.REPLACE_EXISTING, StandardCopyOption.COPY_ATTRIBUTES);
            }
            return this;
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    public String read(String name) {
        try {
            return Files.readString(path(name));
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    public Workspace stdin(String text) {
        return stdin(text.getBytes(UTF_8));
    }

    public Workspace stdin(byte[] bytes) {
        stdin = () -> new ByteArrayInputStream(bytes);
        return this;
    }

    public Workspace stdin(InputStream stream) {
        stdin = () -> stream;
        return this;
    }

    public Workspace environment(String name, String value) {
        environment.put(name, value);
        return this;
    }

    Map<String, String> environment() {
        return environment;
    }

    public Workspace terminal(Terminal terminal) {
        this.terminal = terminal;
        return this;
    }

    /** Runs a command line, split at spaces except inside single quotes. */
    public Result run(String commandLine) {
        return run(WORD.matcher(commandLine)
                .results()
                .map(word -> word.group(1) == null ? word.group(2) : word.group(1))
                .toList());
    }

    public Result run(List<String> arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = run(arguments, out, err);
        return new Result(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** Runs a command with stderr sent to stdout. */
    public Result runWithOneStream(List<String> arguments) {
        ByteArrayOutputStream both = new ByteArrayOutputStream();
        int status = run(arguments, both, both);
        return new Result(status, both.toString(UTF_8), "");
    }

    /** Runs a command whose output the caller reads while it runs, and returns its exit status. */
    public int run(List<String> arguments, OutputStream out, OutputStream err) {
        Console console = new Console(out, err, terminal);
        return Rowkeep.run(arguments, new Context(stdin.get(), console, environment, folder));
    }

    public Workspace sql(String script) {
        return sql(DATABASE, script);
    }

    public Workspace sql(String database, String script) {
        try (Connection connection = connect(database);
                Statement statement = connection.createStatement()) {
            statement.executeUpdate(script);
            return this;
        } catch (SQLException error) {
            throw new IllegalStateException(error);
        }
    }

    /** The rows of a query, each as its values joined by "|", with text in quotes: {@code 1|'a'|2.5|NULL}. */
    public List<String> rows(String query) {
        return rows(DATABASE, query);
    }

    public List<String> rows(String database, String query) {
        try (Connection connection = connect(database);
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(query)) {
            List<String> rows = new ArrayList<>();
            while (result.next()) {
                StringJoiner row = new StringJoiner("|");
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(show(result.getObject(i)));
                }
                rows.add(row.toString());
            }
            return rows;
        } catch (SQLException error) {
            throw new IllegalStateException(error);
        }
    }

    /** The schema, the user version and every row with its rowid, to show that nothing changed. */
    public List<String> dump() {
        return dump(DATABASE);
    }

    public List<String> dump(String database) {
        List<String> dump = new ArrayList<>(rows(database, "SELECT sql FROM sqlite_master ORDER BY name"));
        dump.addAll(rows(database, "PRAGMA user_version"));
        String selects = """
                SELECT printf('SELECT %s* FROM "%w"', iif(wr, '', '_rowid_, '), name) FROM pragma_table_list
                WHERE schema = 'main' AND type IN ('table', 'shadow') AND name <> 'sqlite_schema' ORDER BY name""";
        for (String select : rows(database, selects)) {
            dump.add(select);
            dump.addAll(rows(database, select.substring(1, select.length() - 1)));
        }
        return dump;
    }

    public Connection connect(String database) throws SQLException {
        return DriverManager.getConnection("jdbc:sqlite:" + path(database).toUri());
    }

    private static String show(Object value) {
        if (value instanceof byte[] bytes) {
            return "x'" + HexFormat.of().formatHex(bytes) + "'";
        }
        return value instanceof String ? "'" + value + "'" : Objects.toString(value, "NULL");
    }
}
