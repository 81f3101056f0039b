package dev.rowkeep.sqlite.syntax;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Replaces pieces of an SQL text, each by its place in the original, and keeps the comments and the layout. */
public final class SqlEditor {
    private record Edit(int start, int end, String text) {}

    private final String sql;
    private final List<Edit> edits = new ArrayList<>();

    public SqlEditor(String sql) {
        this.sql = sql;
    }

    /** The pieces may come in any order, but must not overlap. */
    public SqlEditor replace(int start, int end, String text) {
        edits.add(new Edit(start, end, text));
        return this;
    }

    public SqlEditor replace(Token token, String text) {
        return replace(token.start(), token.end(), text);
    }

    public String edited() {
        StringBuilder edited = new StringBuilder();
        int done = 0;
        edits.sort(Comparator.comparingInt(Edit::start));
        for (Edit edit : edits) {
            edited.append(sql, done, edit.start()).append(edit.text());
            done = edit.end();
        }
        return edited.append(sql, done, sql.length()).toString();
    }
}
