package dev.rowkeep.failure;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CmdQuotingTest {
    @Test
    void quotesOnlyWhatCmdWouldChange() {
        assertThat(ShellCommand.cmdWord("C:\\data\\shop.db")).isEqualTo("C:\\data\\shop.db");
        assertThat(ShellCommand.cmdWord("R&D \"x\"")).isEqualTo("\"R&D \"\"x\"\"\"");
        assertThat(ShellCommand.cmdWord("C:\\my data\\")).isEqualTo("\"C:\\my data\\\\\"");
        assertThat(ShellCommand.cmdWord("%PATH%")).isEqualTo("\"%\"PATH\"%\"");
    }

    @Test
    void changesTheShellsQuotesInAnExampleAndNotThoseOfSql() {
        assertThat(ShellCommand.cmdExample("query a.db 'SELECT 1 < 2' > out"))
                .isEqualTo("query a.db \"SELECT 1 < 2\" > out");
        String withSql = "query a.db \"SELECT 1 WHERE a = 'b c' OR 1\" --where \"k = 'x'\"";
        assertThat(ShellCommand.cmdExample(withSql)).isEqualTo(withSql);
    }
}
