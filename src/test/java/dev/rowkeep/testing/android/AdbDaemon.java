package dev.rowkeep.testing.android;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;

/** The device's end of adb's wire protocol, on loopback. The adb server connects to it. */
public final class AdbDaemon implements AutoCloseable {
    private static final int CNXN = 0x4e584e43;
    private static final int AUTH = 0x48545541;
    private static final int OPEN = 0x4e45504f;
    private static final int OKAY = 0x59414b4f;
    private static final int WRTE = 0x45545257;
    private static final int CLSE = 0x45534c43;
    private static final int VERSION = 0x01000001;
    private static final int HEADER_BYTES = 24;
    private static final int LARGEST_PAYLOAD = 1 << 18;
    private static final int AUTH_TOKEN = 1;
    private static final int AUTH_PUBLIC_KEY = 3;
    private static final byte[] NOTHING = {};

    public enum Kind {
        READY,
        UNAUTHORIZED,
        /** Android 6, which has no shell protocol. */
        ANCIENT
    }

    private final AdbServer server;
    private final Kind kind;
    private final BiConsumer<String, Channel> services;
    private final ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    private final Map<Integer, Channel> channels = new ConcurrentHashMap<>();

    AdbDaemon(AdbServer server, Kind kind, BiConsumer<String, Channel> services) throws IOException {
        this.server = server;
        this.kind = kind;
        this.services = services;
        Background.start(this::serve);
        server.run("connect", serial());
    }

    public String serial() {
        return "127.0.0.1:" + listener.getLocalPort();
    }

    /** Disconnects first, or the server would keep calling the freed port. */
    @Override
    public void close() throws IOException {
        server.run("disconnect", serial());
        listener.close();
        while (server.run("devices").contains(serial())) {
            Thread.onSpinWait();
        }
    }

    private void serve() throws IOException {
        try (Socket socket = listener.accept()) {
            socket.setTcpNoDelay(true);
            DataInputStream in = new DataInputStream(socket.getInputStream());
            byte[] header = new byte[HEADER_BYTES];
            while (true) {
                in.readFully(header);
                ByteBuffer words = ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN);
                handle(socket.getOutputStream(), words.getInt(0), words.getInt(4), in.readNBytes(words.getInt(12)));
            }
        }
    }

    /** Each channel takes the host's number for its own. */
    private void handle(OutputStream out, int command, int id, byte[] payload) throws IOException {
        Channel channel = channels.get(id);
        if (kind == Kind.UNAUTHORIZED) {
            if (command == CNXN || id != AUTH_PUBLIC_KEY) {
                send(out, AUTH, AUTH_TOKEN, 0, new byte[20]);
            }
        } else if (command == CNXN) {
            String banner =
                    "device::ro.product.model=Sim Phone" + (kind == Kind.ANCIENT ? "" : ";features=shell_v2,cmd");
            send(out, CNXN, VERSION, LARGEST_PAYLOAD, banner.getBytes(UTF_8));
        } else if (command == OPEN) {
            Channel opened = new Channel(out, id);
            channels.put(id, opened);
            send(out, OKAY, id, id, NOTHING);
            services.accept(new String(payload, 0, payload.length - 1, UTF_8), opened);
        } else if (channel != null && command == WRTE) {
            channel.incoming.add(payload);
            send(out, OKAY, id, id, NOTHING);
        } else if (channel != null && command == OKAY) {
            channel.acknowledged.release();
        } else if (channel != null && command == CLSE) {
            channel.end();
        }
    }

    private synchronized void send(OutputStream out, int command, int first, int second, byte[] payload)
            throws IOException {
        ByteBuffer packet = ByteBuffer.allocate(HEADER_BYTES + payload.length).order(ByteOrder.LITTLE_ENDIAN);
        packet.putInt(command)
                .putInt(first)
                .putInt(second)
                .putInt(payload.length)
                .putInt(0)
                .putInt(~command);
        out.write(packet.put(payload).array());
    }

    /** One stream of bytes in each direction. */
    final class Channel {
        private final OutputStream out;
        private final int id;
        private final BlockingQueue<byte[]> incoming = new LinkedBlockingQueue<>();
        private final Semaphore acknowledged = new Semaphore(0);
        private ByteBuffer unread = ByteBuffer.wrap(NOTHING);

        private Channel(OutputStream out, int id) {
            this.out = out;
            this.id = id;
        }

        ByteBuffer read(int count) throws IOException, InterruptedException {
            ByteBuffer bytes = ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
            while (bytes.hasRemaining()) {
                if (!unread.hasRemaining()) {
                    unread = ByteBuffer.wrap(incoming.take());
                    if (!unread.hasRemaining()) {
                        throw new EOFException();
                    }
                }
                bytes.put(unread.get());
            }
            return bytes.flip();
        }

        synchronized void write(byte[] bytes) throws IOException, InterruptedException {
            if (channels.containsKey(id)) {
                send(out, WRTE, id, id, bytes);
                acknowledged.acquire();
            }
        }

        void close() throws IOException {
            end();
            send(out, CLSE, id, id, NOTHING);
        }

        private void end() {
            channels.remove(id);
            incoming.add(NOTHING);
            acknowledged.release();
        }
    }
}
