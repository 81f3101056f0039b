package dev.rowkeep.device.copy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowkeep.device.app.AppDatabase;
import dev.rowkeep.device.app.Fingerprint;
import dev.rowkeep.device.app.Replacement;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.sqlite.file.PlainFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What the device held when a file was last pulled or pushed. It is kept beside that file; docs/android.md has the format. */
record PullRecord(String app, String path, String sha256) {
    private static final String SUFFIX = ".rowkeep-pull";
    private static final int VERSION = 1;
    private static final int LARGEST_BYTES = 1 << 16;
    private static final ObjectMapper JSON = new ObjectMapper();

    static PullRecord of(AppDatabase database, Fingerprint fingerprint) {
        return new PullRecord(database.app().value(), database.path(), fingerprint.hash());
    }

    /** Why the device's data must not be replaced by the file; empty if it still is what was pulled. */
    static Optional<Objection> findObjection(Path file, AppDatabase database, StandaloneCopy current, Notices notices) {
        List<PullRecord> records = findFor(file, database, notices);
        if (records.isEmpty()) {
            return Optional.of(new Objection(
                    Objection.Kind.NEWER_DATA,
                    "there is no record of its pull, so the device may hold data that it lacks"));
        }
        return records.stream()
                .filter(record -> !record.sha256.equals(current.fingerprint().hash()))
                .findFirst()
                .map(record -> record.objectionTo(database));
    }

    static Optional<PullRecord> findOwn(Path file) {
        return read(beside(file), StandaloneCopy.PLAIN.notices());
    }

    static void remove(Path file) throws IOException {
        Files.deleteIfExists(beside(file));
    }

    private Objection objectionTo(AppDatabase database) {
        if (isOf(database)) {
            return new Objection(Objection.Kind.NEWER_DATA, "the device's data changed since the pull");
        }
        return isOf(Replacement.backupOf(database))
                ? new Objection(Objection.Kind.NEWER_DATA, "it is the backup, and lacks what was written since")
                : new Objection(Objection.Kind.UNFIT_FILE, "it was pulled from another database, " + app + "/" + path);
    }

    /**
     * The records that a push of the file must honour: its own, or else, since it may be a renamed copy, every record of
     * that database in its folder.
     */
    private static List<PullRecord> findFor(Path file, AppDatabase database, Notices notices) {
        if (Files.exists(beside(file))) {
            return read(beside(file), notices).stream().toList();
        }
        List<PullRecord> records = new ArrayList<>();
        try (DirectoryStream<Path> others =
                Files.newDirectoryStream(file.toAbsolutePath().getParent(), "*" + SUFFIX)) {
            others.forEach(other ->
                    read(other, notices).filter(found -> found.isOf(database)).ifPresent(records::add));
            return records;
        } catch (IOException | DirectoryIteratorException unlistable) {
            return List.of();
        }
    }

    private boolean isOf(AppDatabase database) {
        return app.equals(database.app().value()) && path.equals(database.path());
    }

    /** The copy itself is done by now, so a failure here is only a warning. */
    void save(Path file, Notices notices) {
        ObjectNode fields = JSON.createObjectNode()
                .put("version", VERSION)
                .put("package", app)
                .put("path", path)
                .put("sha256", sha256);
        try (OutputStream out = PlainFiles.newOutputStream(beside(file))) {
            out.write(JSON.writeValueAsBytes(fields));
            out.write('\n');
        } catch (IOException error) {
            notices.warn(
                    Warning.PULL_RECORD,
                    FileErrors.cannotWrite(beside(file), error) + "; the next push will need --replace-data");
        }
    }

    private static Path beside(Path file) {
        return file.resolveSibling(file.getFileName() + SUFFIX);
    }

    private static Optional<PullRecord> read(Path record, Notices notices) {
        JsonNode fields;
        try (InputStream bytes = PlainFiles.newInputStream(record)) {
            fields = JSON.readTree(bytes.readNBytes(LARGEST_BYTES));
        } catch (IOException unreadable) {
            fields = JSON.missingNode();
        }
        if (fields.path("version").asInt() != VERSION
                || !Stream.of("package", "path", "sha256").allMatch(fields::hasNonNull)) {
            notices.warn(
                    Warning.PULL_RECORD,
                    record.getFileName() + " is ignored: it is damaged, or of another version than " + VERSION);
            return Optional.empty();
        }
        return Optional.of(new PullRecord(
                fields.path("package").asText(),
                fields.path("path").asText(),
                fields.path("sha256").asText()));
    }
}
