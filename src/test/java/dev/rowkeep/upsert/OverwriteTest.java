package dev.rowkeep.upsert;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowkeep.testing.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A value that a spreadsheet has damaged, or a row that is another thing, overwrites nothing in silence. */
class OverwriteTest extends UpsertTestCase {
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '"',
            value = {
                "TEXT; '5012345678900'; 5.01235E+12",
                "TEXT; '05012345678900'; 5,01235E+12",
                "TEXT; '+4915112345678'; 4.92E+12",
                "TEXT; '5000000000000'; 5E+12",
                "TEXT; '501234567890123999'; 5.01234567890123E+017",
                "INTEGER; 5012345678900; 5.01235E+12",
                "REAL; 5012345678900; 5.01235e+12",
                "BLOB; 5012345678900; 5.01235E+12"
            })
    void refusesAnAbbreviationOfTheStoredDigits(String type, String stored, String given) {
        workspace.sql(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, ean " + type + "); INSERT INTO t VALUES (1, " + stored + ")");
        untouched(() -> importCsv("", "id,ean", "1,\"" + given + "\"")).exits(1).prints("spreadsheet", "--keep ean");
        untouched(() -> importCsv("--keep ean", "id,ean", "1,\"" + given + "\""))
                .exits(0);
    }

    @ParameterizedTest
    @CsvSource({
        "5012345678900, 5.01236E+12",
        "4900000000000, 5E+12",
        "1234567, 1.23E+06",
        "6.02214076e23, 6.022E+23",
        "5012345678900.5, 5.01235E+12"
    })
    void storesAnotherNumberOrAMeasurement(String stored, String given) {
        workspace.sql("CREATE TABLE t (id INTEGER PRIMARY KEY, n NUMERIC); INSERT INTO t VALUES (1, " + stored + ")");
        importCsv("", "id,n", "1," + given).exits(0);
        assertRows("SELECT n = " + given + " FROM t", "1");
    }

    @Test
    void warnsOnceOfACodeThatOnlyLosesItsZeros() {
        workspace.sql(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, zip TEXT); INSERT INTO t VALUES (1, '00420'), (2, '01067'), (3, '0815')");
        importCsv("", "id,zip", "3,816").exits(0).isSilent();
        untouched(() -> importCsv("--strict", "id,zip", "1,420")).exits(1).warns("--allow leading-zeros");
        Result run = importCsv("", "id,zip", "1,420", "2,1067")
                .exits(0)
                .warns("line 2: zip = '00420' becomes '420'", "--keep zip");
        assertThat(run.err()).doesNotContain("line 3");
        assertRows("SELECT zip FROM t", "'420'", "'1067'", "'816'");
    }

    @Test
    void warnsWhenMostMatchedRowsGetAnotherUniqueValue() {
        workspace.sql(
                "CREATE TABLE t (id INTEGER PRIMARY KEY, sku TEXT UNIQUE); INSERT INTO t VALUES (1, 'a'), (2, 'b'), (3, 'c'), (4, 'd'), (5, NULL), (6, NULL)");
        importCsv("--dry-run", "id,sku", "1,x").exits(0).isSilent();
        importCsv("--dry-run", "id,sku", "1,x", "2,y", "3,c", "4,d").exits(0).isSilent();
        importCsv("--dry-run", "id,sku", "5,x", "6,y").exits(0).isSilent();
        untouched(() -> importCsv("--strict", "id,sku", "1,x", "2,y", "3,c", "9,z"))
                .exits(1)
                .warns(
                        "the unique sku in 2 of the 3 rows",
                        "line 2: sku = 'a' becomes 'x'",
                        "--key sku",
                        "--allow unique-values-changed");
    }
}
