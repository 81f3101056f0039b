package dev.rowkeep.device.app;

import static java.util.stream.Collectors.joining;

import java.util.EnumMap;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The files of one database on the device, as they were when looked at.
 *
 * @param parts those that exist; an empty side file holds no data, and is left out
 */
public record RemoteFiles(Map<Part, Fingerprint> parts) {
    /** Shell functions that describe the files of {@code $db}, with the tool {@code $hash}. */
    static final String FUNCTIONS = """
            describe() {
              sum=$($hash <"$2") && size=$(wc -c <"$2") && echo $1 $size ${sum%% *}
            }
            side() {
              [ ! -s "$2" ] || describe $1 "$2" || [ ! -e "$2" ]
            }
            state() {
              side WAL "$db-wal" && side JOURNAL "$db-journal" && { [ ! -f "$db" ] || describe MAIN "$db"; }
            }
            """;

    private static final Pattern LINE = Pattern.compile("(?m)^(WAL|JOURNAL|MAIN) (\\d{1,18}) (\\p{XDigit}+)$");

    static RemoteFiles parse(String description) {
        Map<Part, Fingerprint> parts = new EnumMap<>(Part.class);
        LINE.matcher(description)
                .results()
                .forEach(line -> parts.put(
                        Part.valueOf(line.group(1)), new Fingerprint(Long.parseLong(line.group(2)), line.group(3))));
        return new RemoteFiles(parts);
    }

    public boolean exists() {
        return parts.containsKey(Part.MAIN);
    }

    /** What the shell function {@code state} prints for these files. */
    String description() {
        return parts.entrySet().stream()
                .map(part -> part.getKey() + " " + part.getValue().size() + " "
                        + part.getValue().hash())
                .collect(joining("\n"));
    }
}
