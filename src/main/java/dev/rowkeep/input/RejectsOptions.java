package dev.rowkeep.input;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Collects the options under which rejected rows read as they did among the other rows, which may have shown how. */
public final class RejectsOptions {
    private final Map<String, Set<String>> valuesByOption = new LinkedHashMap<>();
    private final Set<String> needed = new HashSet<>();
    private final Set<String> leftOut = new LinkedHashSet<>();

    /** Characters that could suggest another dialect, once the rejected rows stand alone. */
    public record Symbols(boolean backslash, boolean openingApostrophe) {
        private static final Pattern OPENING_APOSTROPHE = Pattern.compile("(?<![\\p{L}\\p{N}])'");

        public static Symbols in(String row) {
            return new Symbols(
                    row.indexOf('\\') >= 0,
                    row.indexOf('\'') >= 0 && OPENING_APOSTROPHE.matcher(row).find());
        }

        public Symbols or(Symbols other) {
            return new Symbols(backslash || other.backslash, openingApostrophe || other.openingApostrophe);
        }
    }

    /**
     * Notes what was detected for one column or file.
     *
     * @param value empty for an option that takes none
     * @param isNeeded false if the rejected rows read alike without the option, though not with another value of it
     */
    public void add(String option, String value, boolean isNeeded) {
        valuesByOption.computeIfAbsent(option, unused -> new TreeSet<>()).add(value);
        if (isNeeded) {
            needed.add(option);
        }
    }

    /** Notes an option of this run that would drop or misread rejected rows. */
    public void leaveOut(String option) {
        leftOut.add(option);
    }

    /** The arguments to add to those of this run. */
    public List<String> arguments() {
        List<String> arguments = new ArrayList<>();
        valuesByOption.forEach((option, values) -> {
            if (needed.contains(option) && values.size() == 1) {
                arguments.add(option);
                values.stream().filter(value -> !value.isEmpty()).forEach(arguments::add);
            }
        });
        return arguments;
    }

    /** Sentences on what {@link #arguments} cannot say. */
    public List<String> cautions(String file) {
        List<String> cautions = new ArrayList<>();
        valuesByOption.forEach((option, values) -> {
            if (needed.contains(option) && values.size() > 1) {
                cautions.add("No one " + option + " fits " + file + ", whose columns or source files were read with "
                        + String.join(" and ", values) + ". Write its values in one way, and give that " + option
                        + ", or correct the input itself.");
            }
        });
        if (!leftOut.isEmpty()) {
            cautions.add("Leave out " + String.join(" and ", leftOut) + " when you feed in " + file + ".");
        }
        return cautions;
    }
}
