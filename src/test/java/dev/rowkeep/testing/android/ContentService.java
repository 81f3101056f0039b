package dev.rowkeep.testing.android;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** Answers the simulated device's {@code content} script, which talks through two named pipes. */
final class ContentService {
    private final Path folder;
    private final Supplier<SimulatedProvider> provider;

    ContentService(Path folder, Path toybox, Supplier<SimulatedProvider> provider)
            throws IOException, InterruptedException {
        this.folder = folder;
        this.provider = provider;
        new ProcessBuilder(toybox.toString(), "mkfifo", "request", "done")
                .directory(folder.toFile())
                .start()
                .waitFor();
        Background.start(this::serve);
    }

    Path folder() {
        return folder;
    }

    private void serve() throws IOException {
        while (true) {
            List<String> arguments =
                    List.of(Files.readString(folder.resolve("request")).split("\0"));
            StringBuilder stdout = new StringBuilder();
            StringBuilder stderr = new StringBuilder();
            provider.get().run(arguments, stdout, stderr);
            Files.writeString(folder.resolve("stdout"), stdout);
            Files.writeString(folder.resolve("stderr"), stderr);
            Files.writeString(folder.resolve("done"), "\n");
        }
    }
}
