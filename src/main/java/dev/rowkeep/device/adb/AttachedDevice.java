package dev.rowkeep.device.adb;

import static java.util.Objects.requireNonNullElse;

import dev.rowkeep.failure.Failure;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A line of {@code adb devices -l}.
 *
 * @param state adb's own word, such as {@code device}, {@code offline} or {@code unauthorized}
 */
public record AttachedDevice(
        String serial, String state, @Nullable String model) {
    /** A serial number may hold spaces, and so may one state. */
    private static final Pattern LINE =
            Pattern.compile("(.+?)\\s+(no permissions|device|offline|unauthorized|authorizing"
                    + "|connecting|bootloader|recovery|rescue|sideload|host|unknown|detached)(\\s.*)?");

    private static final Pattern MODEL = Pattern.compile("\\smodel:(\\S+)");

    static List<AttachedDevice> parse(String listing) {
        return listing.lines()
                .map(LINE::matcher)
                .filter(Matcher::matches)
                .map(line -> {
                    Matcher model = MODEL.matcher(requireNonNullElse(line.group(3), ""));
                    return new AttachedDevice(line.group(1), line.group(2), model.find() ? model.group(1) : null);
                })
                .toList();
    }

    /** What the user must do before the device can be used; empty if it is ready. */
    public Optional<String> findRemedy() {
        return switch (state) {
            case "device" -> Optional.empty();
            case "unauthorized", "authorizing" -> Optional.of(AdbErrors.AUTHORIZE);
            case "no permissions" -> Optional.of(AdbErrors.USB_RIGHTS);
            case "offline", "connecting" -> Optional.of(AdbErrors.RECONNECT);
            default -> Optional.of("Start Android on the device, and try again.");
        };
    }

    AttachedDevice requireReady() {
        Optional<String> remedy = findRemedy();
        if (remedy.isPresent()) {
            throw Failure.device("device " + serial + " is not ready: " + state, remedy.get());
        }
        return this;
    }
}
