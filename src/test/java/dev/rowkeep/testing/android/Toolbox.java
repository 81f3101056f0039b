package dev.rowkeep.testing.android;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The programs on the simulated device's PATH, and no others: mksh, toybox's tools, and scripts for Android's own. */
final class Toolbox {
    /** Only what Android 7 has, and sha256sum, which tests take away. */
    private static final String TOYBOX =
            "base64 cat chmod cp dd head kill ls md5sum mkdir mv printf rm sha1sum sha256sum sleep stat wc";

    private static final String LOG = "echo \"${0##*/} $*\" >>\"$PHONE/log\"";
    private static final Map<String, String> ONE_LINERS = Map.of(
            "id",
            "echo $CALLER",
            "getprop",
            "echo $API",
            "pidof",
            "exit 1",
            "sync",
            "exit 0",
            "pm",
            "for app in \"$PHONE/data/user/${4:-0}\"/*; do [ ! -d \"$app\" ] || echo \"package:${app##*/}\"; done",
            "ps",
            "echo USER PID NAME",
            "am",
            LOG,
            "chown",
            LOG,
            "chcon",
            LOG,
            "restorecon",
            LOG);

    private final Path folder;
    private final Path mksh;

    Toolbox(Path folder, Path mksh, Path toybox) throws IOException {
        this.folder = Files.createDirectories(folder);
        this.mksh = mksh;
        Files.createSymbolicLink(folder.resolve("sh"), mksh);
        Files.createSymbolicLink(folder.resolve("toybox"), toybox);
        for (String tool : TOYBOX.split(" ", -1)) {
            Files.createSymbolicLink(folder.resolve(tool), toybox);
        }
        for (Map.Entry<String, String> tool : ONE_LINERS.entrySet()) {
            writeScript(folder.resolve(tool.getKey()), tool.getValue());
        }
        for (String tool : List.of("run-as", "su", "content")) {
            try (InputStream script = requireNonNull(Toolbox.class.getResourceAsStream("/android/" + tool + ".sh"))) {
                writeScript(folder.resolve(tool), new String(script.readAllBytes(), UTF_8));
            }
        }
    }

    Path folder() {
        return folder;
    }

    void writeScript(Path file, String script) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, "#!" + mksh + "\n" + script + "\n");
        if (!file.toFile().setExecutable(true)) {
            throw new IOException("cannot make " + file + " executable");
        }
    }
}
