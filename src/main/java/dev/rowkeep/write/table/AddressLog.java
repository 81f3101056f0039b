package dev.rowkeep.write.table;

import dev.rowkeep.schema.Address;
import dev.rowkeep.schema.Table;
import dev.rowkeep.sqlite.Database;
import dev.rowkeep.sqlite.Value;
import dev.rowkeep.sqlite.syntax.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Notes which rows of an ordinary table are written, whichever statement, trigger or foreign key action does it. */
public final class AddressLog {
    private final Database database;
    private final Table table;
    private final Address address;
    private final String log;
    private final List<String> triggers = new ArrayList<>();

    private AddressLog(Database database, Table table) {
        this.database = database;
        this.table = table;
        address = Address.find(table).orElseThrow();
        log = database.createTemporaryTable("addresses", "(" + address.columns("a") + ")");
    }

    /** Views and virtual tables can have no such triggers. */
    public static boolean supports(Table table) {
        return table.type() == Table.Type.TABLE && Address.find(table).isPresent();
    }

    /** Logs each address at which a row appears. */
    public static AddressLog ofNewAddresses(Database database, Table table) {
        AddressLog log = new AddressLog(database, table);
        log.watch("INSERT", "new", "1");
        log.watch("UPDATE", "new", "(" + log.address.of("old") + ") IS NOT (" + log.address.of("new") + ")");
        return log;
    }

    /** @param event UPDATE or DELETE */
    public static AddressLog ofStoredRows(Database database, Table table, String event) {
        AddressLog log = new AddressLog(database, table);
        log.watch(event, "old", "1");
        return log;
    }

    public Table table() {
        return table;
    }

    /** False if the table has been dropped or renamed, which takes the triggers along. */
    public boolean isComplete() {
        return database.list(
                        "SELECT name FROM temp.sqlite_master WHERE tbl_name = ?",
                        row -> Sql.quote(row.text(0)),
                        Value.of(table.name()))
                .containsAll(triggers);
    }

    /** Ends the logging, and visits the addresses. */
    public void finish(Consumer<RowAddress> visitor) {
        triggers.forEach(database::dropTemporaryTrigger);
        database.forEach("SELECT * FROM " + log, row -> visitor.accept(RowAddress.read(row, address.size())));
        database.execute("DROP TABLE " + log);
    }

    private void watch(String event, String row, String condition) {
        triggers.add(database.createTemporaryTrigger(
                "AFTER " + event,
                table.name(),
                condition,
                "INSERT INTO " + log + " VALUES (" + address.of(row) + ");"));
    }
}
