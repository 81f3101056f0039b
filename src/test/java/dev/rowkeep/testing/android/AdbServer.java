package dev.rowkeep.testing.android;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A real adb server of the tests' own. It has a port to itself, and looks for no emulator, USB or network device. */
final class AdbServer implements AutoCloseable {
    private static final int MOST_START_ATTEMPTS = 600;

    private final Path adb;
    private final Map<String, String> environment;
    private final Process process;

    AdbServer(Path adb, Path home) throws IOException, InterruptedException {
        this.adb = adb;
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        // With a numeric address, a client never starts a server of its own.
        environment = Map.of(
                "PATH",
                adb.getParent() + ":/usr/bin:/bin",
                "HOME",
                home.toString(),
                "TMPDIR",
                home.toString(),
                "ADB_EMU",
                "0",
                "ADB_MDNS",
                "0",
                "ADB_USB",
                "0",
                "ADB_SERVER_SOCKET",
                "tcp:127.0.0.1:" + port);
        process = command("-L", "tcp:localhost:" + port, "server", "nodaemon")
                .redirectOutput(home.resolve("server.log").toFile())
                .start();
        for (int attempt = 0; !run("devices").contains("List of devices"); attempt++) {
            if (process.waitFor(50, TimeUnit.MILLISECONDS) || attempt == MOST_START_ATTEMPTS) {
                process.destroyForcibly();
                throw new IOException("the adb server did not start: " + Files.readString(home.resolve("server.log")));
            }
        }
    }

    /** The environment in which a client finds adb and this server. */
    Map<String, String> environment() {
        return environment;
    }

    String run(String... arguments) throws IOException {
        try (InputStream output = command(arguments).start().getInputStream()) {
            return new String(output.readAllBytes(), UTF_8);
        }
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private ProcessBuilder command(String... arguments) {
        ProcessBuilder builder = new ProcessBuilder(adb.toString()).redirectErrorStream(true);
        builder.command().addAll(List.of(arguments));
        builder.environment().clear();
        builder.environment().putAll(environment);
        return builder;
    }
}
