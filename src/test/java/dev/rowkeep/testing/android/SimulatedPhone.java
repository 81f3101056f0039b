package dev.rowkeep.testing.android;

import dev.rowkeep.testing.Workspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/** The state of the simulated device during one test: its files, its Android version, and its faults. */
public final class SimulatedPhone {
    private static final String PROTECTED = "/data/user_de/";

    private final Path storage;
    private final Toolbox tools;
    private final Workspace files;
    private final SimulatedProvider provider;
    private final Map<String, String> environment = new ConcurrentHashMap<>();
    private final AtomicInteger calls = new AtomicInteger();
    private volatile int lastCall = Integer.MAX_VALUE;
    private volatile Runnable beforeCall = () -> {};
    private volatile UnaryOperator<String> toHost = UnaryOperator.identity();

    SimulatedPhone(Path storage, Toolbox tools, Path providerFolder) {
        this.storage = storage;
        this.tools = tools;
        this.files = new Workspace(storage);
        this.provider = new SimulatedProvider(files, () -> Integer.parseInt(environment.get("API")));
        environment.put("PATH", storage.resolve("bin") + ":" + tools.folder());
        environment.put("PHONE", storage.toString());
        environment.put("PROVIDER", providerFolder.toString());
        environment.put("CALLER", "2000");
        apiLevel(34);
    }

    /** Installs an app and gives its data folder. One whose name ends in ".release" is not debuggable. */
    public Workspace install(String app, int user) {
        return folder("data/user/" + user + "/" + app);
    }

    /** A folder of the device, with a databases folder in it. */
    public Workspace folder(String path) {
        try {
            return new Workspace(Files.createDirectories(storage.resolve(path).resolve("databases"))
                    .getParent());
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    public SimulatedProvider provider() {
        return provider;
    }

    public void apiLevel(int level) {
        environment.put("API", Integer.toString(level));
    }

    /** How root is reached: "magisk", "aosp" or "adbd". */
    public void root(String kind) {
        environment.put("SU", kind);
        environment.put("CALLER", kind.equals("adbd") ? "0" : "2000");
    }

    /** Replaces a tool with a script, in which {@code toybox NAME} is the real one. */
    public void replace(String tool, String script) {
        try {
            tools.writeScript(storage.resolve("bin").resolve(tool), script);
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    public void remove(String tool) {
        replace(tool, "echo '" + tool + ": not found' >&2; exit 127");
    }

    /** Runs the action before each command from now on. */
    public void beforeEachCall(Runnable action) {
        beforeCall = action;
    }

    public void distortOutput(UnaryOperator<String> distortion) {
        toHost = distortion;
    }

    /** The given call, counted from now, runs but loses half of its answer. Later ones never arrive. */
    public void pullCableAt(int call) {
        calls.set(0);
        lastCall = call;
    }

    public void plugIn() {
        lastCall = Integer.MAX_VALUE;
    }

    /** The calls of am, chown, chcon and restorecon, which do nothing else here. */
    public List<String> log() {
        return Files.exists(files.path("log")) ? files.read("log").lines().toList() : List.of();
    }

    /** Absolute paths under /data are moved into the test's folder, and back again in the output. */
    void serve(String service, AdbDaemon.Channel channel) throws IOException, InterruptedException {
        int call = calls.incrementAndGet();
        if (call > lastCall) {
            channel.close();
            return;
        }
        beforeCall.run();
        String command = service.substring(service.indexOf(':') + 1).replace(" /data/", " " + storage + "/data/");
        ProcessBuilder shell = new ProcessBuilder(tools.folder().resolve("sh").toString(), "-c", command);
        shell.directory(storage.toFile()).environment().clear();
        shell.environment().putAll(environment);
        boolean whole = call < lastCall;
        ShellSession.Cable cable = new ShellSession.Cable(
                input -> input.replace(PROTECTED, storage + PROTECTED),
                output -> whole
                        ? toHost.apply(output.replace(storage + PROTECTED, PROTECTED))
                        : output.substring(0, output.length() / 2),
                whole);
        new ShellSession(channel, shell.start(), cable).run();
    }
}
