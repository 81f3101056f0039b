package dev.rowkeep.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.CommandLineTest;
import dev.rowkeep.testing.Launcher;
import org.junit.jupiter.api.Test;

class BundleIT extends CommandLineTest {
    @Test
    void doesTheFirstJobWithoutAnyOtherJava() {
        Launcher launcher = new Launcher(workspace).environment("ROWKEEP_JAR", "");
        launcher.environment(
                        "BUNDLE", Bundles.build(launcher, workspace.path("")).toString())
                .environment("HOME", workspace.path("").toString())
                .environment("JAVA_HOME", "")
                .environment("ROWKEEP_CACHE", "")
                .shell("tar -xzf \"$BUNDLE\" && cd " + Bundles.NAME
                        + " && PATH=/none bin/rowkeep import-csv ../t.db part"
                        + " share/doc/rowkeep/examples/parts-spring.csv --create --key sku")
                .exits(0)
                .isSilent()
                .prints("6 inserted");
        assertThat(workspace.rows("SELECT count(*) FROM part")).containsExactly("6");

        assertThat(workspace.path(Bundles.NAME + "/lib/runtime/legal/java.base"))
                .isNotEmptyDirectory();
        launcher.shell("cd " + Bundles.NAME
                        + "/share/doc/rowkeep/licences && cat LICENSE META-INF/LICENSE META-INF/AL2.0")
                .exits(0)
                .prints("UNICODE LICENSE", "Oliver Siegmar", "Apache License");
    }
}
