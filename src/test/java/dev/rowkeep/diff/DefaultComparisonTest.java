package dev.rowkeep.diff;

import dev.rowkeep.testing.CommandLineTest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefaultComparisonTest extends CommandLineTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            1 | DEFAULT open                 | DEFAULT Open
            1 | DEFAULT [open]               | DEFAULT [Open]
            1 | DEFAULT true                 | DEFAULT [true]
            0 | DEFAULT open                 | DEFAULT "open"
            0 | DEFAULT x'00'                | DEFAULT X'00'
            0 | DEFAULT 1e3                  | DEFAULT 1E3
            0 | DEFAULT current_date         | DEFAULT CURRENT_DATE
            0 | REFERENCES t ON DELETE SET DEFAULT not null | REFERENCES t ON DELETE SET DEFAULT NOT NULL
            """)
    void takesANameAfterDefaultForAString(int status, String before, String after) {
        workspace.sql("CREATE TABLE t(a " + before + ")").sql("new.db", "CREATE TABLE t(a " + after + ")");

        workspace.run("diff t.db new.db").exits(status);
    }
}
