package dev.rowkeep.device.content;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ContentUriTest {
    @ParameterizedTest
    @CsvSource({
        "content://a.b,                a.b,    '',     ,  content://a.b/9",
        "content://a.b/notes/,         a.b,    /notes, ,  content://a.b/notes/9",
        "content://a.b/notes/7,        a.b,    /notes, 7, content://a.b/notes/9",
        "content://10@a/2/tags/7?x=/1, 10@a,   /2/tags, 7, content://10@a/2/tags/9?x=/1",
        "content://a/codes/007,        a,      /codes/007, , content://a/codes/007/9"
    })
    void separatesAuthorityPathAndId(String text, String authority, String path, @Nullable Long id, String ninth) {
        ContentUri uri = ContentUri.parse(text);
        assertThat(uri.authority()).isEqualTo(authority);
        assertThat(uri.path()).isEqualTo(path);
        assertThat(uri.id()).isEqualTo(id == null ? OptionalLong.empty() : OptionalLong.of(id));
        assertThat(uri.item(9)).hasToString(ninth);
    }

    @ParameterizedTest
    @ValueSource(strings = {"notes/7", "http://a/b", "content:///notes", "content://a/99999999999999999999"})
    void refusesAnythingElse(String text) {
        assertThatThrownBy(() -> ContentUri.parse(text)).hasMessageContaining("not a content URI");
    }
}
