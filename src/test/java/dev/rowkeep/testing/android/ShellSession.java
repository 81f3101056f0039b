package dev.rowkeep.testing.android;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.UnaryOperator;

/** One {@code adb shell}: a real process, whose streams travel in the packets of adb's shell protocol. */
final class ShellSession {
    private static final int STDIN = 0;
    private static final int STDOUT = 1;
    private static final int STDERR = 2;
    private static final int EXIT = 3;
    private static final int CLOSE_STDIN = 4;
    private static final int HEADER_BYTES = 5;

    private final AdbDaemon.Channel channel;
    private final Process process;
    private final Cable cable;

    /**
     * What happens to the bytes on their way. They are given as ISO 8859-1 text.
     *
     * @param delivers whether the end of the session reaches the host
     */
    record Cable(UnaryOperator<String> toDevice, UnaryOperator<String> toHost, boolean delivers) {}

    ShellSession(AdbDaemon.Channel channel, Process process, Cable cable) {
        this.channel = channel;
        this.process = process;
        this.cable = cable;
    }

    void run() throws IOException, InterruptedException {
        Background.start(this::receive);
        Thread stderr = Background.start(() -> relay(process.getErrorStream(), STDERR));
        relay(process.getInputStream(), STDOUT);
        stderr.join();
        int status = process.waitFor();
        if (cable.delivers()) {
            send(EXIT, new byte[] {(byte) status});
        }
        channel.close();
    }

    private void receive() throws IOException, InterruptedException {
        try (OutputStream stdin = process.getOutputStream()) {
            while (true) {
                ByteBuffer header = channel.read(HEADER_BYTES);
                int kind = header.get();
                byte[] data = channel.read(header.getInt()).array();
                if (kind == CLOSE_STDIN) {
                    return;
                }
                if (kind == STDIN) {
                    stdin.write(
                            cable.toDevice().apply(new String(data, ISO_8859_1)).getBytes(ISO_8859_1));
                    stdin.flush();
                }
            }
        }
    }

    private void relay(InputStream output, int kind) throws IOException, InterruptedException {
        byte[] buffer = new byte[1 << 16];
        for (int count = output.read(buffer); count >= 0; count = output.read(buffer)) {
            send(
                    kind,
                    cable.toHost()
                            .apply(new String(buffer, 0, count, ISO_8859_1))
                            .getBytes(ISO_8859_1));
        }
    }

    private void send(int kind, byte[] data) throws IOException, InterruptedException {
        ByteBuffer packet = ByteBuffer.allocate(HEADER_BYTES + data.length).order(ByteOrder.LITTLE_ENDIAN);
        channel.write(packet.put((byte) kind).putInt(data.length).put(data).array());
    }
}
