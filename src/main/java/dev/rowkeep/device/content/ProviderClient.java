package dev.rowkeep.device.content;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.device.adb.Device;
import dev.rowkeep.device.adb.Shell;
import dev.rowkeep.sqlite.Value;
import java.util.Map;
import java.util.Optional;

/** The verbs of the device's {@code content} command, for one URI. */
public final class ProviderClient {
    private static final int FIRST_API_WITH_NULL = 29;
    private static final int FIRST_API_WITH_ESCAPES = 30;

    /** Linux takes no longer argument, counting its closing NUL. */
    private static final int LONGEST_ARGUMENT_BYTES = 1 << 17;

    private final Device device;
    private final Shell shell;
    private final ContentUri uri;
    private int apiLevel;

    public ProviderClient(Device device, ContentUri uri) {
        this.device = device;
        this.shell = device.shell();
        this.uri = uri;
    }

    ContentUri uri() {
        return uri;
    }

    /** The MIME type; empty if the provider gives none. */
    public Optional<String> findType() {
        String type = run("gettype", "").strip().replaceFirst("^Result: ", "");
        return type.equals("null") || type.isEmpty() ? Optional.empty() : Optional.of(type);
    }

    /** The caller closes the output. An error may follow some rows, so none is handed on before the end. */
    QueryOutput query(Selection selection) {
        String script = script(
                "query",
                option("--projection", String.join(":", selection.columns()))
                        + option("--where", selection.where())
                        + option("--sort", selection.sort()));
        return QueryOutput.capture(shell, script, uri);
    }

    void insert(Map<String, Value> values) {
        run("insert", bindings(values));
    }

    void update(Map<String, Value> values, String where) {
        run("update", bindings(values) + option("--where", where));
    }

    void delete(String where) {
        run("delete", option("--where", where));
    }

    /** Why the command cannot pass the value on; empty if it can. */
    Optional<String> findObstacle(String column, Value value) {
        if (value instanceof Value.Text text
                && text.value().length() > LONGEST_ARGUMENT_BYTES / 8
                && binding(column, value).getBytes(UTF_8).length >= LONGEST_ARGUMENT_BYTES) {
            return Optional.of("the value is too long for the device's content command, which takes less than 128 KiB");
        }
        if (value instanceof Value.Blob) {
            return Optional.of("the device's content command cannot pass a blob");
        }
        if (value instanceof Value.Text text && text.value().contains("\0")) {
            return Optional.of("the device's content command cannot pass a NUL character");
        }
        if (value instanceof Value.Text text && !text.isValid()) {
            return Optional.of("the device's content command cannot pass text that is not valid UTF-8");
        }
        if (value.isNull() && apiLevel() < FIRST_API_WITH_NULL) {
            return Optional.of("the device's content command cannot pass NULL before Android 10");
        }
        return Optional.empty();
    }

    private String bindings(Map<String, Value> values) {
        return values.entrySet().stream()
                .map(entry -> option("--bind", binding(entry.getKey(), entry.getValue())))
                .collect(joining());
    }

    private String binding(String column, Value value) {
        return escape(column) + ":" + typed(value);
    }

    /** Never the types i and f, which shrank to 32 bits in Android 11. */
    private String typed(Value value) {
        if (value instanceof Value.Text text) {
            return "s:" + escape(text.value());
        }
        if (value instanceof Value.Real real) {
            return "d:" + real.value();
        }
        return value.isNull() ? "n:" : "l:" + value.literal();
    }

    /** Earlier versions take all that follows the second colon as it is, so an escape would be stored. */
    private String escape(String text) {
        return apiLevel() < FIRST_API_WITH_ESCAPES
                ? text
                : text.replace("\\", "\\\\").replace(":", "\\:");
    }

    private int apiLevel() {
        if (apiLevel == 0) {
            apiLevel = device.apiLevel();
        }
        return apiLevel;
    }

    private static String option(String name, String value) {
        return value.isEmpty() ? "" : " " + name + " " + Shell.quote(value);
    }

    private String script(String verb, String options) {
        return "content " + verb + option("--uri", uri.toString()) + device.userOption() + options;
    }

    private String run(String verb, String options) {
        Shell.Reply reply = shell.run(script(verb, options));
        ProviderError.throwIfAny(uri, reply.stdout(), reply);
        return reply.stdout();
    }
}
