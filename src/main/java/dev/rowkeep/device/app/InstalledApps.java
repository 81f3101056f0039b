package dev.rowkeep.device.app;

import dev.rowkeep.device.adb.Device;
import dev.rowkeep.device.adb.PackageName;
import dev.rowkeep.device.adb.Shell;
import java.util.List;

/** The apps whose files rowkeep can reach: the debuggable ones, or as root all. */
public final class InstalledApps {
    /** run-as alone knows whom it admits, so it is tried for each app, in one call. Blank lines show that this is alive. */
    private static final String LIST = """
            installed=$(pm list packages $user) || exit
            set -f
            for line in $installed; do
              app=${line#package:}
              if [ "$app" = "$line" ]; then continue
              elif [ -n "$root" ] || run-as "$app" $user sh -c : 2>/dev/null; then echo "$app"
              else echo
              fi
            done""";

    private InstalledApps() {}

    public static List<PackageName> reachableOn(Device device) {
        return device.shell()
                .run(Shell.assign("user", device.userOption())
                        + Shell.assign("root", device.asRoot() ? "yes" : "")
                        + LIST)
                .orFail("list the apps")
                .stdout()
                .lines()
                .filter(line -> !line.isEmpty())
                .sorted()
                .map(PackageName::new)
                .toList();
    }
}
