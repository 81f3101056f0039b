package dev.rowkeep.input.text;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.sqlite.Access;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.connect.Connector;
import dev.rowkeep.sqlite.file.DatabaseFile;
import dev.rowkeep.sqlite.file.PlainFiles;
import dev.rowkeep.sqlite.file.ScratchFolder;
import dev.rowkeep.sqlite.file.SideFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The one database in a ZIP archive, such as an app's backup. It is found by its header, whatever its name. */
public final class ZippedDatabase {
    private static final int MOST_LISTED = 20;

    private ZippedDatabase() {}

    /** Opens an unpacked copy for reading. Closing it removes the copy. */
    public static Database open(Path zip, String name, Connector connector) {
        try (Bytes bytes = new FileBytes(zip, name);
                ZipArchive archive = new ZipArchive(name, bytes)) {
            String member = choose(archive, name);
            connector.notices().note(name + ": detected " + member + " in a ZIP archive");
            ScratchFolder scratch = ScratchFolder.temporary();
            try {
                Path copy = scratch.resolve("unpacked.db");
                unpack(archive, member, copy);
                for (SideFile log : List.of(SideFile.WAL, SideFile.JOURNAL)) {
                    if (archive.members().contains(member + log.suffix())) {
                        unpack(archive, member + log.suffix(), log.beside(copy));
                    }
                }
                Database database = connector.open(copy, Access.READ, name);
                database.afterClose(scratch::close);
                return database;
            } catch (IOException | RuntimeException failure) {
                scratch.close();
                throw failure;
            }
        } catch (IOException error) {
            throw FileErrors.temporary(error);
        } catch (Failure failure) {
            // The archive stands for a database, so its faults have a database's exit status.
            throw failure.kind() == Failure.Kind.INPUT
                    ? Failure.database(
                                    failure.getMessage(),
                                    "Unpack the database with another program, and name that file.")
                            .causedBy(failure)
                    : failure;
        }
    }

    private static String choose(ZipArchive archive, String name) throws IOException {
        List<String> databases = new ArrayList<>();
        for (String member : archive.members()) {
            try (InputStream content = archive.open(member)) {
                if (DatabaseFile.startsWithHeader(content)) {
                    databases.add(member);
                }
            }
        }
        if (databases.isEmpty()) {
            throw Failure.database(
                    name + " is not a SQLite database, but a ZIP archive that holds none",
                    "Check the order of the arguments: the database comes first. An encrypted one cannot be read.");
        }
        if (databases.size() > 1) {
            throw Failure.database(
                    name + " holds " + databases.size() + " databases",
                    databases.stream()
                            .limit(MOST_LISTED)
                            .collect(joining("\n  ", "Unpack the one that is meant, with its -wal file:\n  ", "")));
        }
        return databases.get(0);
    }

    private static void unpack(ZipArchive archive, String member, Path target) throws IOException {
        try (InputStream content = archive.open(member);
                OutputStream file = PlainFiles.newOutputStream(target)) {
            content.transferTo(file);
        }
    }
}
