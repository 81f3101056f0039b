package dev.rowkeep.device.adb;

import java.io.IOException;
import java.io.OutputStream;

/** Bytes for the standard input of a command on the device. */
@FunctionalInterface
public interface Payload {
    void writeTo(OutputStream stdin) throws IOException;
}
