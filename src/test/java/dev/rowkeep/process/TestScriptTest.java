package dev.rowkeep.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Launcher;
import dev.rowkeep.testing.Result;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Runs a copy of scripts/test on a PATH of stand-ins, which has none of the programs that it installs. */
class TestScriptTest extends CommandLineTest {
    private Launcher launcher;

    @BeforeEach
    void pretendToBeAFreshMachine() {
        workspace.copy(Path.of("scripts/test"), "scripts/test");
        workspace.file("bin/id", "#!/bin/sh\necho 1000\n").file("calls", "");
        for (String program : List.of("sudo", "apt-get", "mvn")) {
            workspace.file("bin/" + program, "#!/bin/sh\necho \"" + program + " $*\" >>calls\n");
        }
        launcher = new Launcher(workspace).environment("CI", "");
        launcher.shell("chmod +x bin/* && ln -s \"$(command -v dirname)\" bin").exits(0);
    }

    @Test
    void namesThePackagesAndTheFlagInsteadOfCallingSudo() {
        run("scripts/test -Dseeds=1").exits(0).warns("adb mksh toybox", "scripts/test --sudo");
        assertThat(workspace.read("calls")).isEqualTo("mvn -B verify -Dseeds=1\n");
    }

    @Test
    void installsThroughSudoWhenAsked() {
        run("scripts/test --sudo -Dseeds=1").exits(0);
        assertThat(workspace.read("calls"))
                .containsPattern("sudo .* apt-get .* install .* adb mksh toybox")
                .endsWith("mvn -B verify -Dseeds=1\n");
    }

    @Test
    void failsInCiWhereItWouldSkipTests() {
        run("CI=true scripts/test").exits(1).warns("adb mksh toybox");
        assertThat(workspace.read("calls")).isEmpty();
    }

    private Result run(String command) {
        return launcher.shell("PATH=$PWD/bin " + command);
    }
}
