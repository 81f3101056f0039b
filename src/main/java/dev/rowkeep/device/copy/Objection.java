package dev.rowkeep.device.copy;

/** A reason not to push a file, which the user may override. */
public record Objection(Kind kind, String reason) {
    public enum Kind {
        /** The device may hold rows that the file lacks. */
        NEWER_DATA,
        /** The app may be unable to use the file. */
        UNFIT_FILE
    }
}
