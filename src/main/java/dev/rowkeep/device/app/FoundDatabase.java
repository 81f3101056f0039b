package dev.rowkeep.device.app;

import dev.rowkeep.device.adb.PackageName;
import dev.rowkeep.device.adb.Shell;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** A file on the device that starts with SQLite's header. */
public record FoundDatabase(AppDatabase database, long bytes, long walBytes) {
    /**
     * Many databases have no extension, so every file is opened. The shell's own {@code read} spares a process for each,
     * and the blank lines show that a long search is alive.
     */
    private static final String SEARCH = """
            is_database() {
              read -r -N 15 header <"$1" || header=$(dd bs=15 count=1 <"$1")
              [ "$header" = 'SQLite format 3' ]
            } 2>/dev/null
            search() {
              for file in "$1"/* "$1"/.[!.]*; do
                if [ -L "$file" ]; then continue
                elif [ -d "$file" ]; then echo; search "$file"
                elif [ -f "$file" ] && is_database "$file"; then
                  stat -c "$(stat -c %s "$file-wal" 2>/dev/null || echo 0) %s %n//" "$file"
                fi
              done
            }
            search .
            search "$protected"
            exit 0""";

    /** No path holds two slashes in a row, so they can end one. */
    private static final Pattern LINE = Pattern.compile("(?md)^(\\d{1,18}) (\\d{1,18}) (.+)//\\r*$");

    static List<FoundDatabase> search(Shell shell, PackageName app, int user) {
        String listing = shell.run(Shell.assign("protected", "/data/user_de/" + user + "/" + app) + SEARCH)
                .orFail("search the folders of " + app)
                .stdout();
        return LINE.matcher(listing)
                .results()
                .filter(line -> !Replacement.isUnfinished(line.group(3)))
                .map(line -> new FoundDatabase(
                        AppDatabase.of(app.value(), line.group(3)),
                        Long.parseLong(line.group(2)),
                        Long.parseLong(line.group(1))))
                .sorted(Comparator.comparing(found -> found.database().path()))
                .toList();
    }
}
