package dev.rowkeep.device.copy;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.room.Difference.Kind;
import java.util.ArrayList;
import java.util.List;

/** The objections to a push that the user has not overridden. */
public final class PushRefusal extends Failure {
    private static final long serialVersionUID = 1L;

    private final transient List<Objection> objections;

    PushRefusal(String file, List<Objection> objections) {
        super(Kind.DEVICE, file + " was not pushed: " + objections.get(0).reason(), advise(objections));
        this.objections = objections;
    }

    public boolean concerns(Objection.Kind kind) {
        return objections.stream().anyMatch(objection -> objection.kind() == kind);
    }

    /** A line for each objection after the one in the message. */
    public List<String> furtherReasons() {
        return furtherReasons(objections);
    }

    private static List<String> furtherReasons(List<Objection> objections) {
        return objections.stream()
                .skip(1)
                .map(other -> "Also, " + other.reason() + ".")
                .toList();
    }

    private static String advise(List<Objection> objections) {
        List<String> lines = new ArrayList<>(furtherReasons(objections));
        if (objections.stream().allMatch(objection -> objection.kind() == Objection.Kind.NEWER_DATA)) {
            lines.add("Pull again and redo the edit, or give up the device's data with --replace-data.");
            lines.add("Unlike --force, that keeps the other checks.");
        } else {
            lines.add("Correct the file, or pull again and redo the edit. --force replaces the device's data anyway.");
        }
        return String.join("\n", lines);
    }
}
