package dev.rowkeep.process;

import org.junit.jupiter.api.Test;

/** picocli writes its own warnings past the console, so only a real process shows them. */
class ArgumentsIT extends ProcessTestCase {
    @Test
    void takesALoneQuoteInAValueWithoutAWord() {
        launcher.shell("\"$ROWKEEP\" query t.db 'SELECT :size AS size' --param 'size=5\" nail' --format csv")
                .exits(0)
                .isSilent()
                .prints("\"5\"\" nail\"");
    }
}
