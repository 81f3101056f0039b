package dev.rowkeep.cli.start;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowkeep.failure.CmdWords;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WindowsArgumentsTest {
    @Test
    void splitsAsMicrosoftsRuntimeDoes() {
        assertThat(WindowsArguments.split(" \"a b c\"\td  \"\"")).containsExactly("a b c", "d", "");
        assertThat(WindowsArguments.split("a\\\\\\b d\"e f\"g")).containsExactly("a\\\\\\b", "de fg");
        assertThat(WindowsArguments.split("a\\\\\\\"b c")).containsExactly("a\\\"b", "c");
        assertThat(WindowsArguments.split("a\\\\\\\\\"b c\" d")).containsExactly("a\\\\b c", "d");
        assertThat(WindowsArguments.split("a\"b\"\" c d")).containsExactly("ab\" c d");
    }

    @Test
    void readsBackEveryWordThatRowkeepSuggests() {
        Random random = new Random(1);
        String alphabet = "a \"\\%&^!'東";
        for (int i = 0; i < 5000; i++) {
            StringBuilder word = new StringBuilder();
            random.ints(random.nextInt(8), 0, alphabet.length()).forEach(at -> word.append(alphabet.charAt(at)));
            String quoted = CmdWords.quote(word.toString());
            assertThat(WindowsArguments.split(quoted + " next")).as(quoted).containsExactly(word.toString(), "next");
        }
    }

    @Test
    void takesEachPartFromTheCopyThatKeptItsCarets() {
        assertThat(launched("\"a^b\" cd :end", "\"ab\" c^d :end")).containsExactly("a^b", "c^d");
        assertThat(launched("\"a&b\" 100% :end", "")).containsExactly("a&b", "100%");
        assertThat(launched(" :end", " :end")).isEmpty();
        assertThat(launched(":end", "")).isEmpty();
    }

    @Test
    void refusesALineThatCmdCutShort() {
        assertThatThrownBy(() -> launched("\"x&y\" k=a", "")).hasMessageContaining("cut the arguments short");
    }

    private static List<String> launched(String line, String quotedLine) {
        return WindowsArguments.fromLauncher(Map.of("ROWKEEP_LINE", line, "ROWKEEP_QUOTED_LINE", quotedLine));
    }
}
