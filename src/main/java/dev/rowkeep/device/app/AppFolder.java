package dev.rowkeep.device.app;

import dev.rowkeep.device.adb.Device;
import dev.rowkeep.device.adb.PackageName;
import dev.rowkeep.device.adb.Shell;
import dev.rowkeep.failure.Failure;
import java.io.File;
import java.util.List;
import java.util.stream.Stream;

/** An app's data folder, which rowkeep has been able to enter. */
public final class AppFolder {
    private static final String FIND_TOOLS = """
            for tool in base64 sha256sum sha1sum md5sum; do
              if $tool >/dev/null 2>&1; then echo $tool; fi
            done""";

    private static final String READ_STATE = """
            if [ -L "$db" ]; then echo "it is a link; name the file that it points to" >&2; exit 1; fi
            state""";

    /**
     * A commit changes the file's change counter or the index header in -shm, even where sizes stay and times are coarse.
     * See https://sqlite.org/walformat.html.
     */
    private static final String STAMP = """
            [ -f "$db" ] || exit 0
            for file in "$db" "$db-wal" "$db-shm"; do
              [ -s "$file" ] || continue
              [ "$file" = "$db-shm" ] || stat -c '%i %s %y' "$file"
              { dd bs=96 count=1 || head -c 96; } <"$file" | $hash
            done 2>/dev/null
            exit 0""";

    private final Device device;
    private final PackageName app;
    private final Shell shell;
    private final Hash hash;
    private final Transfer transfer;
    private final AppProcesses processes;

    private AppFolder(Device device, PackageName app, Shell shell, Hash hash, Transfer transfer) {
        this.device = device;
        this.app = app;
        this.shell = shell;
        this.hash = hash;
        this.transfer = transfer;
        this.processes = new AppProcesses(device, app);
    }

    public static AppFolder open(Device device, PackageName app) {
        Shell shell = device.shellOf(app);
        String listing = shell.run(FIND_TOOLS).stdout();
        List<String> tools = listing.lines().toList();
        Hash hash = Stream.of(Hash.values())
                .filter(candidate -> tools.contains(candidate.tool()))
                .findFirst()
                .orElseThrow(() -> Failure.device(
                        "the device has no sha256sum, sha1sum or md5sum, so no transfer could be verified",
                        "rowkeep needs the standard tools of Android 7 or later."));
        // adb for Windows treats stdin and stdout as text, and some versions of su put a terminal in between.
        boolean isBinarySafe = File.separatorChar == '/' && !listing.contains("\r");
        return new AppFolder(device, app, shell, hash, new Transfer(shell, tools.contains("base64"), isBinarySafe));
    }

    public Device device() {
        return device;
    }

    /** The best hash that the device has a tool for. */
    public Hash hash() {
        return hash;
    }

    Transfer transfer() {
        return transfer;
    }

    public AppProcesses processes() {
        return processes;
    }

    public List<FoundDatabase> databases() {
        return FoundDatabase.search(shell, app, device.user().orElse(0));
    }

    /** The databases with this file name, in any folder. */
    public List<AppDatabase> findNamed(String fileName) {
        return databases().stream()
                .map(FoundDatabase::database)
                .filter(found -> found.fileName().equals(fileName))
                .toList();
    }

    boolean has(AppDatabase database) {
        return run(database, "[ -f \"$db\" ] || [ -L \"$db\" ]").status() == 0;
    }

    public RemoteFiles readState(AppDatabase database) {
        return RemoteFiles.parse(
                run(database, READ_STATE).orFail("read " + database.address()).stdout());
    }

    /** The failure for a database that is not there, which lists those that are. */
    public Failure noSuch(AppDatabase database) {
        List<String> names =
                databases().stream().map(found -> found.database().name()).toList();
        return Failure.device(
                app + " has no database " + database.name(),
                names.isEmpty()
                        ? "It has none at all. Start the app once, so that it creates them."
                        : "Its databases are: " + String.join(", ", names));
    }

    /** Text that differs once the database has changed, at a cost that does not grow with its size. Empty if it is missing. */
    public String readStamp(AppDatabase database) {
        return run(database, STAMP).orFail("read " + database.address()).stdout();
    }

    /** Runs a script that has {@code $db} and the {@link RemoteFiles#FUNCTIONS}. */
    Shell.Reply run(AppDatabase database, String script) {
        return shell.run(Shell.assign("db", database.operand())
                + Shell.assign("hash", hash.tool())
                + RemoteFiles.FUNCTIONS
                + script);
    }
}
