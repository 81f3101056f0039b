package dev.rowkeep.device.adb;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.ShellCommand;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;

/**
 * A device that is ready for use, as seen by one Android user.
 *
 * @param user the Android user, if one was asked for
 */
public record Device(Adb adb, String serial, OptionalInt user, boolean asRoot) {
    static final String NO_FOLDER = "no data folder for";

    /** AOSP's su takes a user and then a program; Magisk's takes a command after -c. */
    private static final String FIND_ROOT = """
            if [ "$(id -u)" = 0 ]; then echo adbd
            elif [ "$(su -c 'id -u')" = 0 ]; then echo magisk
            elif [ "$(su 0 id -u)" = 0 ]; then echo aosp
            fi""";

    /** run-as alone knows whom it admits, so it is tried for each app, in one call. Blank lines show that this is alive. */
    private static final String LIST_APPS = """
            installed=$(pm list packages $user) || exit
            set -f
            for line in $installed; do
              app=${line#package:}
              if [ "$app" = "$line" ]; then continue
              elif [ -n "$root" ] || run-as "$app" $user sh -c : 2>/dev/null; then echo "$app"
              else echo
              fi
            done""";

    /** The option with which run-as, am and content choose a user, after a space; empty if none was asked for. */
    public String userOption() {
        return user.isPresent() ? " " + ShellCommand.option("--user", user.getAsInt()) : "";
    }

    /** A shell with the rights of Android's shell user. */
    public Shell plainShell() {
        return new Shell(adb, serial, UnaryOperator.identity());
    }

    /** A root shell if root was asked for, and else the plain one. */
    public Shell shell() {
        return asRoot ? rootShell() : plainShell();
    }

    /** A shell in an app's data folder, with the right to use its files. */
    public Shell shellOf(PackageName app) {
        if (!asRoot) {
            return plainShell().through(program -> "run-as " + app + userOption() + " sh -c " + Shell.quote(program));
        }
        int number = user.orElse(0);
        String enter =
                "cd /data/user/" + number + "/" + app + (number == 0 ? " 2>/dev/null || cd /data/data/" + app : "");
        return rootShell()
                .through(program -> enter + " || { echo " + NO_FOLDER + " " + app + " >&2; exit 1; }; " + program);
    }

    public int apiLevel() {
        String level = plainShell().run("getprop ro.build.version.sdk").stdout().strip();
        if (!level.matches("\\d{1,4}")) {
            throw Failure.device(
                    "the device does not tell its Android version", "Wait until it has started, and try again.");
        }
        return Integer.parseInt(level);
    }

    /** The apps whose files rowkeep can reach: the debuggable ones, or as root all. */
    public List<PackageName> reachableApps() {
        return shell().run(Shell.assign("user", userOption()) + Shell.assign("root", asRoot() ? "yes" : "") + LIST_APPS)
                .orFail("list the apps")
                .stdout()
                .lines()
                .filter(line -> !line.isEmpty())
                .sorted()
                .map(PackageName::new)
                .toList();
    }

    private Shell rootShell() {
        Shell plain = plainShell();
        return switch (plain.run(FIND_ROOT).stdout().strip()) {
            case "adbd" -> plain;
            case "magisk" -> plain.through(program -> "su -c " + Shell.quote(program));
            case "aosp" -> plain.through(program -> "su 0 sh -c " + Shell.quote(program));
            default ->
                throw Failure.device(
                        "cannot become root on " + serial + ": su is missing or refused",
                        "Grant root to Shell on the device, or run `adb root`. A debuggable app needs no --root.");
        };
    }
}
