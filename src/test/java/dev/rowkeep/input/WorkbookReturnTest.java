package dev.rowkeep.input;

import static dev.rowkeep.input.Archives.rows;
import static dev.rowkeep.input.Archives.workbookParts;
import static dev.rowkeep.input.Archives.zip;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A workbook's cell over the stored value that it may have been made from. */
class WorkbookReturnTest extends ImportTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "REAL | 0.30000000000000004 | <c><v>0.3</v></c> | 0.30000000000000004",
                "REAL | 51.50735123456789 | <c><v>51.5073512345679</v></c> | 51.50735123456789",
                "REAL | 51.50735123456789 | <c><v>51.5073512345678</v></c> | 51.5073512345678",
                "REAL | 0.0 | <c><v>0.000001</v></c> | 1.0E-6",
                "ANY | 2 | <c><v>3</v></c> | 3",
                "`` | 2.0 | <c><v>2</v></c> | 2.0",
                "`` | 9007199254740993 | <c t='str'><v>9007199254740993</v></c> | 9007199254740993",
                "BLOB | X'00FF' | 00FF | X'00FF'",
                "BLOB | X'00FF' | 00AA | X'00AA'",
                "TEXT | char(97, 13, 10, 98) | <c t='str'><v>a&#10;b</v></c> | char(97, 13, 10, 98)",
                "TEXT | 'a' | 00AA | '00AA'"
            })
    void changesTheValueOnlyIfTheCellSaysSomethingElse(String type, String stored, String cell, String expected) {
        table("id INTEGER PRIMARY KEY, v " + type);
        workspace.sql("INSERT INTO t VALUES (1, " + stored + ")");
        importCsv(zip(workbookParts("S", rows("id,v", "1," + cell)))).exits(0);
        assertThat(workspace.rows("SELECT v IS " + expected + ", typeof(v) = typeof(" + expected + ") FROM t"))
                .containsExactly("1|1");
    }
}
