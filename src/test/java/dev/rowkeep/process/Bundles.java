package dev.rowkeep.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.cli.Commands;
import dev.rowkeep.testing.Launcher;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs scripts/package on the archive that Maven has just built. */
final class Bundles {
    static final String NAME = "rowkeep-" + Commands.version();
    static final Path ARCHIVE = Path.of("target", NAME + ".tar.gz").toAbsolutePath();

    private static final long MOST_BYTES = 60_000_000;

    private Bundles() {}

    static Path build(Launcher launcher, Path folder, String... options) {
        List<String> command = new ArrayList<>(List.of(
                Path.of("scripts/package").toAbsolutePath().toString(),
                "--from",
                ARCHIVE.toString(),
                "--into",
                folder.toString()));
        command.addAll(List.of(options));
        Path bundle =
                Path.of(Launcher.finish(launcher.start(command)).exits(0).out().strip());
        assertThat(bundle.toFile().length()).isBetween(1L, MOST_BYTES);
        return bundle;
    }
}
