package dev.rowkeep.output;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TextTableTest {
    private static final Style PLAIN = new Style(false);

    @Test
    void alignsWideCharactersAndNumbers() {
        TextTable table =
                new TextTable("name", "n").alignRight(1).add("東京", "7").add("Oslo!", "120");

        assertThat(table.lines(80, PLAIN)).containsExactly("name     n", "─────  ───", "東京     7", "Oslo!  120");
    }

    @Test
    void cutsTheWidestColumnButNoNumber() {
        TextTable table = new TextTable().alignRight(2).add("short", "a rather long remark", "1234567890");

        assertThat(table.lines(28, PLAIN)).containsExactly("short  a rather…  1234567890");
    }

    @Test
    void givesColourNoWidth() {
        String red = new Style(true).red("ab");

        assertThat(new TextTable().add(red, "x").add("abc", "y").lines(80, PLAIN))
                .containsExactly(red + "   x", "abc  y");
    }
}
