package dev.rowkeep.output;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DisplayTest {
    @ParameterizedTest
    @CsvSource({
        "999, 999 B",
        "1000, 1.0 kB",
        "999949, 999.9 kB",
        "999960, 1.0 MB",
        "1500000, 1.5 MB",
        "999999999, 1.0 GB"
    })
    void roundsBytesUpIntoTheNextUnit(long count, String shown) {
        assertThat(Display.bytes(count)).isEqualTo(shown);
    }
}
