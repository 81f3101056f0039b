package dev.rowkeep.device.app;

import dev.rowkeep.device.adb.PackageName;
import dev.rowkeep.device.adb.Shell;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A file on the device that starts with SQLite's header, or that lies in {@code databases/}.
 *
 * @param plain whether it has that header, which an encrypted database lacks
 */
public record FoundDatabase(AppDatabase database, long bytes, long walBytes, boolean plain) {
    /**
     * Many databases have no extension, so every file is opened. The shell's own {@code read} spares a process for each,
     * and the blank lines show that a long search is alive.
     */
    private static final String SEARCH = """
            is_database() {
              read -r -N 15 header <"$1" || header=$(dd bs=15 count=1 <"$1")
              [ "$header" = 'SQLite format 3' ]
            } 2>/dev/null
            describe() {
              stat -c "$1 $(stat -c %s "$2-wal" 2>/dev/null || echo 0) %s %n//" "$2"
            }
            search() {
              for file in "$1"/* "$1"/.[!.]*; do
                if [ -L "$file" ]; then continue
                elif [ -d "$file" ]; then echo; search "$file"
                elif [ ! -f "$file" ]; then continue
                elif is_database "$file"; then describe plain "$file"
                elif [ "$1" = ./databases ] || [ "$1" = "$protected/databases" ]; then describe other "$file"
                fi
              done
            }
            search .
            search "$protected"
            exit 0""";

    /** No path holds two slashes in a row, so they can end one. */
    private static final Pattern LINE = Pattern.compile("(?md)^(plain|other) (\\d{1,18}) (\\d{1,18}) (.+)//\\r*$");

    /** What SQLite, Android and Room keep beside a database. */
    private static final Pattern SIDE_FILE =
            Pattern.compile(".*(-wal|-shm|-journal|-mj\\p{XDigit}+|-wipecheck|\\.lck)");

    static List<FoundDatabase> search(Shell shell, PackageName app, int user) {
        String listing = shell.run(Shell.assign("protected", "/data/user_de/" + user + "/" + app) + SEARCH)
                .orFail("search the folders of " + app)
                .stdout();
        return LINE.matcher(listing)
                .results()
                .filter(line -> !Replacement.isUnfinished(line.group(4)))
                .map(line -> new FoundDatabase(
                        AppDatabase.of(app.value(), line.group(4)),
                        Long.parseLong(line.group(3)),
                        Long.parseLong(line.group(2)),
                        line.group(1).equals("plain")))
                .filter(found -> found.plain()
                        || !SIDE_FILE.matcher(found.database().path()).matches())
                .sorted(Comparator.comparing(found -> found.database().path()))
                .toList();
    }
}
