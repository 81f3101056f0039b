package dev.rowkeep.device.adb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** One run of adb. Each of its streams has a thread, so that the caller can end a run that moves no data. */
final class AdbCall {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final long WATCH_MILLIS = 100;

    private final Adb adb;
    private volatile long lastActivity = System.nanoTime();

    record Result(int status, String stderr) {}

    AdbCall(Adb adb) {
        this.adb = adb;
    }

    /** Throws {@link UncheckedIOException} if {@code stdout} cannot be written. */
    Result run(List<String> arguments, Shell.Input stdin, OutputStream stdout) {
        Process process = start(arguments);
        try {
            startThread(() -> feed(stdin, process));
            Future<String> stderr = inBackground(() -> beginning(process.getErrorStream()));
            await(inBackground(() -> process.getInputStream().transferTo(timed(stdout))));
            return new Result(await(inBackground(process::waitFor)), await(stderr));
        } finally {
            if (process.isAlive()) {
                // Through the handle, since Process.destroy would wait for a writer that is stuck on stdin.
                process.toHandle().destroyForcibly();
            }
        }
    }

    private Process start(List<String> arguments) {
        ProcessBuilder builder = new ProcessBuilder(adb.program().toString());
        builder.command().addAll(arguments);
        builder.environment().clear();
        builder.environment().putAll(adb.environment());
        try {
            return builder.start();
        } catch (IOException error) {
            throw Failure.device(
                            "cannot run " + adb.program() + ": " + FileErrors.describe(error),
                            "Name a working adb with --adb.")
                    .causedBy(error);
        }
    }

    private void feed(Shell.Input payload, Process process) {
        try (OutputStream stdin = timed(process.getOutputStream())) {
            payload.writeTo(stdin);
        } catch (IOException cutShort) {
            // adb stops reading when the remote command ends, and that command's status says why.
        }
    }

    private static String beginning(InputStream stream) throws IOException {
        byte[] kept = stream.readNBytes(BUFFER_BYTES);
        stream.transferTo(OutputStream.nullOutputStream());
        return new String(kept, UTF_8);
    }

    private OutputStream timed(OutputStream target) {
        return new FilterOutputStream(target) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                out.write(bytes, offset, length);
                lastActivity = System.nanoTime();
            }
        };
    }

    private <T> T await(Future<T> work) {
        while (true) {
            try {
                return work.get(WATCH_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException stillRunning) {
                checkTimeout();
            } catch (ExecutionException failed) {
                if (failed.getCause() instanceof IOException error) {
                    throw new UncheckedIOException(error);
                }
                throw new IllegalStateException(failed.getCause());
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                throw Failure.device("interrupted while waiting for adb", "Try again.")
                        .causedBy(interrupted);
            }
        }
    }

    private void checkTimeout() {
        if (System.nanoTime() - lastActivity > adb.timeout().toNanos()) {
            String seconds = BigDecimal.valueOf(adb.timeout().toMillis(), 3)
                    .stripTrailingZeros()
                    .toPlainString();
            throw Failure.device(
                    "timed out: adb gave no answer for " + seconds + " s",
                    "Check the cable, and look for a question on the device's screen.\n"
                            + "If the device is only slow, wait longer with --device-timeout.");
        }
    }

    private static <T> Future<T> inBackground(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        startThread(task);
        return task;
    }

    private static void startThread(Runnable work) {
        Thread thread = new Thread(work, "adb");
        thread.setDaemon(true);
        thread.start();
    }
}
