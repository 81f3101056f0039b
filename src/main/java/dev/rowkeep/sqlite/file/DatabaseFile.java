package dev.rowkeep.sqlite.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import dev.rowkeep.failure.ShellCommand;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells from a file's first bytes why it is no usable database. See https://sqlite.org/fileformat2.html. */
public final class DatabaseFile {
    private static final String MAGIC = "SQLite format 3\0";
    private static final String ZIP_MAGIC = "PK\u0003\u0004";
    private static final String WAL_MAGIC = fromHex("377f06");
    private static final String JOURNAL_MAGIC = fromHex("d9d505f920a163d7");
    private static final List<String> DEVICE_ERRORS =
            List.of("run-as:", "cat:", "adb:", "error:", "su:", "/system/bin/sh:", "* daemon", "remote object");
    private static final int SAMPLE_BYTES = 1024;
    private static final int HEADER_BYTES = 100;
    private static final int SMALLEST_PAGE = 512;
    private static final int PAGE_SIZE_OFFSET = 16;
    private static final int READ_VERSION_OFFSET = 19;
    private static final int RESERVED_BYTES_OFFSET = 20;
    private static final int CHANGE_COUNTER_OFFSET = 24;
    private static final int PAGE_COUNT_OFFSET = 28;
    private static final int VALID_FOR_OFFSET = 92;
    private static final int PAGE_TYPE_OFFSET = 100;
    /** Random bytes show some 250 different values in the sample, and text or a database far fewer. */
    private static final int RANDOM_DISTINCT_BYTES = 230;

    private static final String COPY_AGAIN =
            "Copy it again. From a device, use `rowkeep adb pull`, with --raw if it is damaged there too.";

    private static final String NO_RECOVERY = "`rowkeep recover` needs the file's header and schema.";

    private final Path file;
    private final String name;
    private final long size;
    private final ByteBuffer bytes;
    private final String text;

    private DatabaseFile(Path file, String name, long size, byte[] start) {
        this.file = file;
        this.name = name;
        this.size = size;
        this.bytes = ByteBuffer.wrap(start);
        this.text = new String(start, ISO_8859_1);
    }

    /** Fails unless the file is empty or looks like a whole database. Messages call it by the name. */
    public static void check(Path file, String name) {
        read(file, name).check();
    }

    /** The page size of a file that may be damaged or cut short. Fails if it lacks a database's header. */
    public static int pageSizeToRecover(Path file, String name) {
        DatabaseFile read = read(file, name);
        if (!read.hasHeader()) {
            throw read.text.chars().allMatch(letter -> letter == 0)
                    ? beyondRecovery(name, "its first page is lost")
                    : read.identify();
        }
        read.requirePlain();
        return read.pageSize();
    }

    /** What every message about a damaged database advises. */
    public static String recoverAdvice(String name) {
        return ShellCommand.inline("recover", name, "NEW") + " saves the rows that can still be read.";
    }

    /** The failure for a file that has lost what says where its tables are. */
    public static Failure beyondRecovery(String name, String reason) {
        return Failure.database(name + " is corrupt: " + reason, "Restore a backup. " + NO_RECOVERY);
    }

    /** Fails unless there is a file that may be read. It does not open the file. */
    public static void requireReadable(Path file, String name) {
        if (Files.isDirectory(file)) {
            throw Failure.database(name + " is a folder, not a database", "Name the database file in it.");
        }
        if (Files.notExists(file)) {
            throw Failure.database(
                    name + ": no such file",
                    "Check the path. With --create, import, upsert and exec make a new database.");
        }
        if (!Files.isReadable(file)) {
            throw Failure.database(name + " cannot be read", "Check the path, and the permissions along it.");
        }
        if (!Files.isRegularFile(file)) {
            throw Failure.database(
                    name + " is a pipe or a device, not a database", "Save the database to a file first.");
        }
    }

    /** Whether the header says that the database is in WAL mode. */
    public static boolean usesWal(Path file, String name) {
        DatabaseFile read = read(file, name);
        return read.hasHeader() && read.bytes.get(READ_VERSION_OFFSET) == 2;
    }

    public static boolean isZip(Path file, String name) {
        return read(file, name).text.startsWith(ZIP_MAGIC);
    }

    public static boolean startsWithHeader(InputStream content) throws IOException {
        return new String(content.readNBytes(MAGIC.length()), ISO_8859_1).equals(MAGIC);
    }

    private static DatabaseFile read(Path file, String name) {
        requireReadable(file, name);
        try {
            return new DatabaseFile(file, name, Files.size(file), PlainFiles.readStart(file, SAMPLE_BYTES));
        } catch (IOException error) {
            throw Failure.database(name + ": " + FileErrors.describe(error), "Check the file and its disk.")
                    .causedBy(error);
        }
    }

    private static String fromHex(String digits) {
        return new String(HexFormat.of().parseHex(digits), ISO_8859_1);
    }

    private boolean hasHeader() {
        return text.startsWith(MAGIC) && text.length() > HEADER_BYTES;
    }

    private void check() {
        if (hasHeader()) {
            checkPages();
        } else if (size > 0) {
            throw identify();
        }
    }

    private int pageSize() {
        int stated = Short.toUnsignedInt(bytes.getShort(PAGE_SIZE_OFFSET));
        int pageSize = stated == 1 ? 1 << 16 : stated;
        if (pageSize < SMALLEST_PAGE || Integer.bitCount(pageSize) != 1) {
            throw beyondRecovery(name, "its header gives no valid page size");
        }
        return pageSize;
    }

    private void checkPages() {
        long pageSize = pageSize();
        // Old versions of SQLite did not keep the page count current, and a side file may hold the missing pages.
        boolean counted = bytes.getInt(CHANGE_COUNTER_OFFSET) == bytes.getInt(VALID_FOR_OFFSET);
        boolean alone = SideFile.WAL.sizeBeside(file) == 0 && SideFile.JOURNAL.sizeBeside(file) == 0;
        long pages = counted && alone
                ? Integer.toUnsignedLong(bytes.getInt(PAGE_COUNT_OFFSET))
                : (size + pageSize - 1) / pageSize;
        if (size < pages * pageSize) {
            throw Failure.database(
                    name + " is truncated: it has " + size + " of " + pages * pageSize + " bytes",
                    COPY_AGAIN + "\n" + recoverAdvice(name));
        }
        requirePlain();
    }

    private void requirePlain() {
        byte pageType = bytes.get(PAGE_TYPE_OFFSET);
        if (bytes.get(RESERVED_BYTES_OFFSET) != 0 && pageType != 5 && pageType != 13) {
            throw encrypted(); // SQLCipher can leave the header plain; the table page after it is then unreadable.
        }
    }

    private Failure identify() {
        if (text.startsWith(MAGIC) || MAGIC.startsWith(text)) {
            return Failure.database(name + " is truncated: it ends inside its header", COPY_AGAIN + "\n" + NO_RECOVERY);
        }
        Optional<SideFile> sideFile = findSideFile();
        if (sideFile.isPresent()) {
            String suffix = sideFile.get().suffix();
            String database = name.endsWith(suffix) ? name.substring(0, name.length() - suffix.length()) : "that";
            return Failure.database(
                    name + " is the " + suffix + " file of a database, not the database itself",
                    "Keep it beside its database, and open " + database + ".");
        }
        if (DEVICE_ERRORS.stream().anyMatch(text::startsWith)) {
            return Failure.database(
                    name + " holds an error message from adb, not a database: "
                            + text.lines().findFirst().orElseThrow(),
                    "The copy from the device failed. Use `rowkeep adb pull`, which checks what it copies.");
        }
        if (size % SMALLEST_PAGE == 0
                && findArchive().isEmpty()
                && text.chars().distinct().count() > RANDOM_DISTINCT_BYTES) {
            return encrypted();
        }
        return Failure.database(name + " is not a SQLite database", adviseOnForeignFile());
    }

    private Optional<SideFile> findSideFile() {
        if (text.startsWith(WAL_MAGIC)) {
            return Optional.of(SideFile.WAL);
        }
        if (text.startsWith(JOURNAL_MAGIC)) {
            return Optional.of(SideFile.JOURNAL);
        }
        return Stream.of(SideFile.values())
                .filter(side -> name.endsWith(side.suffix()))
                .findFirst();
    }

    private Optional<String> findArchive() {
        return Map.of("\u001f\u008b\b", "gzip", ZIP_MAGIC, "zip", "ANDROID BACKUP", "Android backup")
                .entrySet()
                .stream()
                .filter(archive -> text.startsWith(archive.getKey()))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    private String adviseOnForeignFile() {
        if (text.startsWith("\u00ff\u00feS\0Q\0L\0")) {
            return "It was one until it was saved as UTF-16 text, as PowerShell's > does. " + COPY_AGAIN;
        }
        return findArchive()
                .map(kind -> "It is in the " + kind + " format. Unpack it first.")
                .orElse("Check the path and the order of the arguments: the database comes first.");
    }

    private Failure encrypted() {
        return Failure.database(
                name + " looks encrypted, perhaps with SQLCipher",
                "rowkeep cannot decrypt. Export a plain copy with the key, as sqlcipher_export() does.\n"
                        + "From a device, `rowkeep adb pull --raw` copies such a file with its side files.");
    }
}
