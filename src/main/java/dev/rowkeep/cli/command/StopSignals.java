package dev.rowkeep.cli.command;

import dev.rowkeep.cli.option.ExitStatus;
import dev.rowkeep.failure.Failure;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Makes Ctrl-C and SIGTERM the normal end of a task, with exit status 0. A shutdown hook cannot change the status
 * without cutting the other hooks short, so this uses {@code sun.misc.Signal}, which the JDK keeps for the purpose
 * (JEP 260). It goes through reflection because javac's warning about that class cannot be suppressed.
 */
final class StopSignals {
    private static final List<String> SIGNALS = List.of("INT", "TERM");
    private static final long PATIENCE_MILLIS = 1000;

    interface Task {
        void run() throws InterruptedException;
    }

    private final Thread worker = Thread.currentThread();
    private final CountDownLatch finished = new CountDownLatch(1);
    private volatile boolean signalled;

    private StopSignals() {}

    /** Runs the task on this thread, which a signal interrupts. */
    static void runUntilSignal(Task task) {
        StopSignals signals = new StopSignals();
        List<Runnable> restorers =
                SIGNALS.stream().map(name -> handle(name, signals::onSignal)).toList();
        try {
            task.run();
        } catch (InterruptedException stopped) {
            return;
        } catch (Failure failure) {
            if (!signals.signalled) {
                throw failure;
            }
        } finally {
            signals.finished.countDown();
            if (!signals.signalled) {
                restorers.forEach(Runnable::run);
            }
        }
    }

    /** A long statement does not notice an interrupt. The shutdown hooks then close the databases and remove the copies. */
    private void onSignal() {
        signalled = true;
        worker.interrupt();
        try {
            if (!finished.await(PATIENCE_MILLIS, TimeUnit.MILLISECONDS)) {
                System.exit(ExitStatus.DONE.code());
            }
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
        }
    }

    /** Installs a handler, and returns the action that puts the former one back. */
    private static Runnable handle(String name, Runnable action) {
        try {
            Class<?> signalType = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            Object signal = signalType.getConstructor(String.class).newInstance(name);
            Method install = signalType.getMethod("handle", signalType, handlerType);
            MethodHandle run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(action);
            Object handler = MethodHandleProxies.asInterfaceInstance(
                    handlerType, MethodHandles.dropArguments(run, 0, signalType));
            Object former = install.invoke(null, signal, handler);
            return () -> {
                try {
                    install.invoke(null, signal, former);
                } catch (ReflectiveOperationException impossible) {
                    throw new LinkageError(impossible.getMessage(), impossible);
                }
            };
        } catch (ReflectiveOperationException unavailable) {
            return () -> {}; // Under -Xrs, or without the module jdk.unsupported, a signal keeps its usual status.
        }
    }
}
