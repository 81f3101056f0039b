package dev.rowkeep.device.app;

import dev.rowkeep.device.adb.Device;
import dev.rowkeep.device.adb.PackageName;
import dev.rowkeep.device.adb.Shell;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Warning;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Stops and starts an app. Both run as the shell user, since run-as may not. */
public final class AppProcesses {
    private static final int MOST_LOOKS = 10;
    private static final int UIDS_PER_USER = 100_000;

    /** Android 7's ps takes no options and lists every process. In both forms a line has USER, PID and last NAME. */
    private static final String LIST = """
            echo pidof $(pidof "$app" 2>/dev/null)
            { ps -A -o USER,PID,NAME; ps; } 2>/dev/null
            exit 0""";

    private static final Pattern PROCESS = Pattern.compile("(?m)^ *(\\S+) +(\\d+) (?:.* )?(\\S+) *$");
    private static final Pattern PIDOF = Pattern.compile("(?m)^pidof([ \\d]*)$");
    private static final Pattern APP_USER = Pattern.compile("u(\\d{1,9})_.*");

    /** An implicit intent reaches only an activity of the default category, so the launcher's is looked up first. */
    private static final String START = """
            intent='-a android.intent.action.MAIN -c android.intent.category.LAUNCHER'
            activity=$(cmd package resolve-activity --brief $user $intent "$app" 2>/dev/null)
            case $activity in
              *"$app"/*) am start $user $intent -n "$app/${activity##*/}" ;;
              *) am start $user $intent -p "$app" ;;
            esac 2>&1""";

    private final Device device;
    private final PackageName app;
    private boolean stopped;

    AppProcesses(Device device, PackageName app) {
        this.device = device;
        this.app = app;
    }

    /** force-stop prints nothing and exits with 0 whatever happens, so the processes are looked for afterwards. */
    public void stop() {
        String first = "am force-stop" + device.userOption() + " " + app + " || exit\n";
        List<String> running = List.of();
        for (int look = 0; look < MOST_LOOKS; look++) {
            running = findRunning(run((look == 0 ? first : "sleep 0.2\n") + LIST)
                    .orFail("stop " + app)
                    .stdout());
            if (running.isEmpty()) {
                stopped = true;
                return;
            }
        }
        throw Failure.device(
                "cannot stop " + app + ": " + running.get(0) + " is still running",
                "Android restarts a persistent app, or one that another app is bound to. Stop that one, and try again.");
    }

    /** Whether {@link #stop} has succeeded, though Android may have started the app again. */
    boolean wasStopped() {
        return stopped;
    }

    /** Launches the app as its icon would. The push is done by now, so a failure is only a warning. */
    public boolean start(Notices notices) {
        Optional<String> problem;
        try {
            Shell.Reply reply = run(Shell.assign("user", device.userOption()) + START);
            // am reports most errors with status 0.
            problem = reply.stdout()
                    .lines()
                    .filter(line -> line.matches("Error.*|.*Exception.*"))
                    .findFirst()
                    .or(() -> Optional.of("exit status " + reply.status()).filter(status -> reply.status() != 0));
        } catch (Failure lost) {
            problem = Optional.of(lost.getMessage());
        }
        problem.ifPresent(reason ->
                notices.warn(Warning.APP_NOT_STARTED, "cannot start " + app + ", so open it by hand: " + reason));
        return problem.isEmpty();
    }

    /** The app's processes for this Android user: PACKAGE and PACKAGE:name. */
    private List<String> findRunning(String listing) {
        List<String> running = new ArrayList<>();
        Set<String> listed = new HashSet<>();
        PROCESS.matcher(listing)
                .results()
                .filter(line -> !line.group(1).equals("pidof"))
                .forEach(line -> {
                    String name = line.group(3);
                    listed.add(line.group(2));
                    if ((name + ":").startsWith(app + ":")
                            && androidUser(line.group(1)) == device.user().orElse(0)) {
                        running.add(name);
                    }
                });
        // pidof knows no users, so it counts only for a process that ps did not show.
        PIDOF.matcher(listing)
                .results()
                .flatMap(line -> Stream.of(line.group(1).split(" ")))
                .filter(pid -> !pid.isEmpty() && !listed.contains(pid))
                .forEach(pid -> running.add("process " + pid));
        return running;
    }

    /** From a name such as u10_a123, or a number. Names such as "system" belong to user 0. */
    private static int androidUser(String owner) {
        Matcher name = APP_USER.matcher(owner);
        if (name.matches()) {
            return Integer.parseInt(name.group(1));
        }
        return owner.matches("\\d{1,9}") ? Integer.parseInt(owner) / UIDS_PER_USER : 0;
    }

    private Shell.Reply run(String script) {
        return device.plainShell().run(Shell.assign("app", app.value()) + script);
    }
}
