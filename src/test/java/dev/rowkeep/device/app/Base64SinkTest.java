package dev.rowkeep.device.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Base64;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class Base64SinkTest {
    @Property(tries = 200, seed = "1")
    void decodesHoweverTheTextIsCutIntoWrites(@ForAll byte[] data, @ForAll @IntRange(min = 1, max = 90) int piece)
            throws IOException {
        byte[] text = Base64.getMimeEncoder().encode(data);
        ByteArrayOutputStream decoded = new ByteArrayOutputStream();
        try (Base64Sink sink = new Base64Sink(decoded)) {
            for (int start = 0; start < text.length; start += piece) {
                sink.write(text, start, Math.min(piece, text.length - start));
            }
        }
        assertThat(decoded.toByteArray()).isEqualTo(data);
    }
}
