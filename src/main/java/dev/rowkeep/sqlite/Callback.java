package dev.rowkeep.sqlite;

import dev.rowkeep.sqlite.syntax.Token;
import java.sql.SQLException;
import java.util.function.IntConsumer;
import org.sqlite.Function;

/** An SQL function through which a temporary trigger passes a number to Java. */
public final class Callback extends Function {
    private final IntConsumer action;

    private Callback(IntConsumer action) {
        this.action = action;
    }

    /** Returns the function's name for SQL. The action must not use the database. */
    public static String register(Database database, IntConsumer action) {
        String name = database.temporaryName("callback");
        database.callDriver(connection ->
                Function.create(connection, Token.split(name).get(0).unquoted(), new Callback(action), 1, 0));
        return name;
    }

    @Override
    protected void xFunc() throws SQLException {
        action.accept(value_int(0));
    }
}
