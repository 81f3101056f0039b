package dev.rowkeep.diff;

import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import dev.rowkeep.sqlite.syntax.Token;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Whether two definitions mean the same. Spacing, comments, letter case and the quoting of names make no difference. */
final class SqlComparison {
    private static final String NAMES = """
            SELECT 1 FROM main.sqlite_master WHERE name = ?1 COLLATE NOCASE UNION ALL
            SELECT 1 FROM main.sqlite_master t, pragma_table_xinfo(t.name, 'main') c
            WHERE t.type = 'table' AND t.rootpage AND c.name = ?1 COLLATE NOCASE""";

    private final Database database;

    /** Names are looked up in either one of the two databases. */
    SqlComparison(Database database) {
        this.database = database;
    }

    boolean isSame(String firstSql, String secondSql) {
        List<Token> first = Token.split(firstSql);
        List<Token> second = Token.split(secondSql);
        return first.size() == second.size()
                && IntStream.range(0, first.size())
                        .allMatch(i -> isSame(
                                first.get(i),
                                second.get(i),
                                i > 0 && first.get(i - 1).is("DEFAULT")));
    }

    /** SQLite reads double quotes as a string after DEFAULT, and wherever they name nothing. */
    private boolean isSame(Token first, Token second, boolean isDefault) {
        if (first.text().equals(second.text())) {
            return true;
        }
        if (first.type() == Token.Type.STRING
                || second.type() == Token.Type.STRING
                || !Sql.sameName(first.unquoted(), second.unquoted())) {
            return false;
        }
        long quoted = Stream.of(first, second)
                .filter(token -> token.text().startsWith("\""))
                .count();
        return isDefault ? quoted == 0 : quoted < 2 || database.integer(NAMES, Value.of(first.unquoted())) == 1;
    }
}
