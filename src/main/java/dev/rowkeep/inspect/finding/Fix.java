package dev.rowkeep.inspect.finding;

import java.util.List;

/**
 * What to do about a finding. Where only a person can choose, the command lists what to choose from.
 *
 * @param advice what the commands do
 * @param commands to run in turn, each as its words
 */
public record Fix(String advice, List<List<String>> commands) {
    public static Fix of(String advice, List<String> command) {
        return new Fix(advice, List.of(command));
    }
}
