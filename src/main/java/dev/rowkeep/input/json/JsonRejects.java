package dev.rowkeep.input.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowkeep.input.RowSource;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;

/** Writes rejected objects one a line, inside an array if the input was one. */
final class JsonRejects implements RowSource.Rejects {
    private final Writer out;
    private final boolean array;
    private boolean arrayOpen;

    JsonRejects(OutputStream out, boolean array) {
        this.out = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        this.array = array;
    }

    @Override
    public void add(String original) throws IOException {
        if (array) {
            out.append(arrayOpen ? ",\n" : "[\n").append(original);
            arrayOpen = true;
        } else {
            out.append(original).append('\n');
        }
    }

    /** Later rows start another array, which rowkeep reads like a part of the first. */
    @Override
    public void flush() throws IOException {
        if (arrayOpen) {
            out.write("\n]\n");
            arrayOpen = false;
        }
        out.flush();
    }
}
