package dev.rowkeep.failure;

/** Ends a command. The message says what failed and where; the advice says what to do. */
public class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Decides the exit status. */
    public enum Kind {
        /** The data broke a rule, and nothing was written. */
        CONFLICT,
        USAGE,
        /** Some rows were committed before the failure. */
        PARTIAL,
        INPUT,
        DATABASE,
        LOCKED,
        DEVICE
    }

    private final Kind kind;
    private final String advice;

    public Failure(Kind kind, String message, String advice) {
        super(message);
        this.kind = kind;
        this.advice = advice;
    }

    public static Failure conflict(String message, String advice) {
        return new Failure(Kind.CONFLICT, message, advice);
    }

    public static Failure usage(String message, String advice) {
        return new Failure(Kind.USAGE, message, advice);
    }

    public static Failure input(String message, String advice) {
        return new Failure(Kind.INPUT, message, advice);
    }

    public static Failure database(String message, String advice) {
        return new Failure(Kind.DATABASE, message, advice);
    }

    public static Failure device(String message, String advice) {
        return new Failure(Kind.DEVICE, message, advice);
    }

    /** Keeps the cause for {@code --debug}. */
    public final Failure causedBy(Throwable cause) {
        initCause(cause);
        return this;
    }

    public final Kind kind() {
        return kind;
    }

    public final String advice() {
        return advice;
    }

    @Override
    public final String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
