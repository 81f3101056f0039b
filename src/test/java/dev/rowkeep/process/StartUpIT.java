package dev.rowkeep.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rowkeep.testing.Launcher;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a short run loads decides how long it takes. The benchmark has the times. */
class StartUpIT extends ProcessTestCase {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "upsert t.db t --set k=k1 --set v=new",
                "upsert t.db t one.json --format json",
                "import-csv t.db t one.csv"
            })
    void aOneRowRunLoadsNothingSlow(String arguments) {
        workspace.file("one.json", "{\"k\": \"new\"}").file("one.csv", "k,v\nk1,old\n");
        launcher.shell("\"$ROWKEEP\" --version && \"$ROWKEEP\" --version").exits(0); // The second run fills the cache.

        launcher.environment("ROWKEEP_JAVA_OPTIONS", "-Xlog:class+load:file=loaded");
        Launcher.finish(launcher.rowkeep(arguments)).exits(0).isSilent();

        List<String> loaded = workspace.read("loaded").lines().toList();
        assertThat(loaded).anyMatch(line -> line.contains("dev.rowkeep.cli.Main source: shared objects file"));
        // Later versions load all that their ahead-of-time cache holds, needed or not.
        assumeTrue(Runtime.version().feature() < 24);
        // ObjectMethods makes a record's equals, hashCode and toString at their first call.
        assertThat(loaded)
                .filteredOn(Pattern.compile("picocli\\.CommandLine |ObjectMethods|com\\.ibm\\.icu|jackson\\.databind")
                        .asPredicate())
                .isEmpty();
        assertThat(loaded)
                .as("lambdas linked at run time")
                .noneMatch(line -> line.matches(".* dev\\.rowkeep\\S+\\$\\$Lambda.*"));
    }

    /** Most tests run the compiler's classes, so few of those that the build adds to the jar would be verified otherwise. */
    @Test
    void theClassOfEachLambdaPassesTheVerifier() throws IOException, ClassNotFoundException {
        File file = new File("target/rowkeep.jar");
        try (JarFile jar = new JarFile(file);
                URLClassLoader loader =
                        new URLClassLoader(new URL[] {file.toURI().toURL()}, ClassLoader.getPlatformClassLoader())) {
            List<String> names = jar.stream()
                    .map(JarEntry::getName)
                    .filter(name -> name.matches("dev/rowkeep/.*\\$Lambda\\d+\\.class"))
                    .map(name -> name.replace(".class", "").replace('/', '.'))
                    .toList();
            assertThat(names).hasSizeGreaterThan(1000);
            for (String name : names) {
                Class<?> lambda = Class.forName(name, true, loader);
                assertThat(lambda.getNestHost()).as(name).isNotEqualTo(lambda);
            }
        }
    }
}
