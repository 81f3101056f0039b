package dev.rowkeep.output.change;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.device.adb.AttachedDevice;
import dev.rowkeep.device.adb.PackageName;
import dev.rowkeep.device.app.AppDatabase;
import dev.rowkeep.device.app.FoundDatabase;
import dev.rowkeep.device.content.ContentUri;
import dev.rowkeep.device.content.Deletion;
import dev.rowkeep.device.copy.CopyResult;
import dev.rowkeep.failure.Counts;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.output.Console;
import dev.rowkeep.output.Display;
import dev.rowkeep.output.Format;
import dev.rowkeep.output.JsonWriter;
import dev.rowkeep.output.TextTable;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Prints the results of the Android commands. */
public record DevicePrinter(Console console, Format format) {

    public void devices(List<AttachedDevice> devices) {
        if (format != Format.TEXT) {
            list(
                    devices,
                    (json, device) -> json.field("serial", device.serial())
                            .field("state", device.state())
                            .field("model", device.model()));
        } else if (devices.isEmpty()) {
            say("No device is connected. Connect one with USB debugging turned on, or start an emulator.");
        } else if (!console.isQuiet()) {
            TextTable table = new TextTable("serial", "state", "model").keepWhole(0, 1);
            devices.forEach(device -> table.add(
                    Display.escape(device.serial()),
                    device.findRemedy().isEmpty()
                            ? console.style().green(device.state())
                            : console.style().yellow(device.state()),
                    Display.escape(requireNonNullElse(device.model(), ""))));
            table.print(console);
            devices.forEach(device -> device.findRemedy().ifPresent(remedy -> say(device.serial() + ": " + remedy)));
        }
    }

    public void apps(List<PackageName> apps) {
        if (format != Format.TEXT) {
            list(apps, (json, app) -> json.field("package", app.value()));
        } else if (apps.isEmpty()) {
            say("No app is debuggable. Install a debug build, or use --root on a rooted device or an emulator.");
        } else {
            apps.forEach(app -> say(app.value()));
        }
    }

    /** Scripts open every database that JSON lists, so it has the other files only if all are asked for. */
    public void databases(PackageName app, List<FoundDatabase> databases, boolean all) {
        if (format != Format.TEXT) {
            list(
                    databases.stream().filter(found -> all || found.plain()).toList(),
                    (json, found) -> json.field("name", found.database().name())
                            .field("path", found.database().path())
                            .field("bytes", found.bytes())
                            .field("wal_bytes", found.walBytes())
                            .field("plain", found.plain()));
        } else if (databases.isEmpty()) {
            say(app + " has no databases.");
        } else if (!console.isQuiet()) {

            TextTable table = new TextTable("path", "size", "WAL").keepWhole(0).alignRight(1, 2);
            databases.forEach(found -> table.add(
                    Display.escape(found.database().path())
                            + (found.plain() ? "" : console.style().yellow(" (not plain SQLite)")),
                    Display.bytes(found.bytes()),
                    found.walBytes() == 0 ? "" : Display.bytes(found.walBytes())));
            table.print(console);
            if (!databases.stream().allMatch(FoundDatabase::plain)) {
                say("Such a file may be encrypted. `rowkeep adb pull --raw` copies it as it is.");
            }
        }
    }

    public void copied(CopyResult copied, boolean dryRun) {
        AppDatabase backup = copied.backup();
        if (format != Format.TEXT) {
            JsonWriter.printReport(
                    console,
                    json -> json.field("outcome", copied.effect())
                            .field("committed", !dryRun)
                            .field("serial", copied.serial())
                            .field("package", copied.database().app().value())
                            .field("path", copied.database().path())
                            .field("file", copied.file())
                            .field("bytes", copied.fingerprint().size())
                            .field("sha256", copied.fingerprint().hash())
                            .field("backup", backup == null ? null : backup.path())
                            .field("started", copied.started()));
            return;
        }
        String address = copied.database().address();
        String size = " (" + Display.bytes(copied.fingerprint().size()) + ").";
        say(
                switch (copied.effect()) {
                    case PULLED -> (dryRun ? "Would pull " : "Pulled ") + address + " to " + copied.file() + size;
                    case PUSHED -> (dryRun ? "Would push " : "Pushed ") + copied.file() + " to " + address + size;
                    case UNCHANGED -> address + " already holds the data of " + copied.file() + ".";
                });
        String app = copied.started() ? "The app was started." : "The app is stopped.";
        if (backup != null && !dryRun) {
            say(app + " Its former data is kept as " + backup.name() + ".");
        } else if (copied.started()) {
            say(app);
        }
    }

    public void type(ContentUri uri, @Nullable String type) {
        if (type == null) {
            console.warn(
                    Warning.PROVIDER_PATH_UNKNOWN,
                    "the provider gives no type for " + uri + ", and may not know that path");
        }
        if (format != Format.TEXT) {
            JsonWriter.printReport(
                    console, json -> json.field("uri", uri.toString()).field("type", type));
        } else if (type != null) {
            say(type);
        }
    }

    public void deletion(Deletion deletion) {
        if (format != Format.TEXT) {
            JsonWriter.printReport(
                    console,
                    json -> json.field("uri", deletion.uri().toString())
                            .field("committed", deletion.committed())
                            .field("deleted", deletion.rows()));
        } else {
            say((deletion.committed() ? "Deleted " : "Would delete ") + Counts.plural(deletion.rows(), "row") + " from "
                    + deletion.uri() + ".");
        }
    }

    private void say(String line) {
        if (!console.isQuiet()) {
            console.println(Display.escape(line));
        }
    }

    private <T> void list(List<T> items, BiConsumer<JsonWriter, T> fields) {
        if (format == Format.JSONL) {
            items.forEach(item -> JsonWriter.printObject(console, json -> fields.accept(json, item)));
            return;
        }
        try (JsonWriter json = new JsonWriter(console.out())) {
            json.objects(items, item -> fields.accept(json, item)).endLine();
        }
    }
}
