package dev.rowkeep.cli.option;

import static java.util.stream.Collectors.joining;

import dev.rowkeep.device.app.DeviceAddress;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.FileErrors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Expands {@code *} and {@code ?} in the last part of a path, as Windows' own commands do. No name there holds either. */
final class FilePatterns {
    private FilePatterns() {}

    static List<String> expand(List<String> arguments, Path workingDirectory) {
        return arguments.stream()
                .flatMap(argument -> matches(argument, workingDirectory).stream())
                .toList();
    }

    private static List<String> matches(String argument, Path workingDirectory) {
        String name = argument.replaceFirst("(?s).*[\\\\/:]", "");
        if (DeviceAddress.isAddress(argument) || !(name.contains("*") || name.contains("?"))) {
            return List.of(argument);
        }
        String folder = argument.substring(0, argument.length() - name.length());
        Pattern pattern = compile(name);
        try (Stream<Path> files = Files.list(workingDirectory.resolve(folder))) {
            List<String> found = files.filter(Files::isRegularFile)
                    .map(file -> String.valueOf(file.getFileName()))
                    .filter(pattern.asMatchPredicate())
                    .sorted(String.CASE_INSENSITIVE_ORDER)
                    .map(folder::concat)
                    .toList();
            if (found.isEmpty()) {
                throw Failure.input("no file matches " + argument, "Check the pattern and the folder.");
            }
            return found;
        } catch (InvalidPathException error) {
            throw Failure.usage(argument + " is not a valid pattern", "Only the file's own name may hold * and ?.")
                    .causedBy(error);
        } catch (IOException error) {
            throw Failure.input("cannot read " + argument + ": " + FileErrors.describe(error), "Check the path.")
                    .causedBy(error);
        }
    }

    /** Only a pattern that starts so matches a hidden draft, or the file that Excel keeps beside an open workbook. */
    private static Pattern compile(String name) {
        String start = name.startsWith(".") || name.startsWith("~") ? "" : "(?!\\.|~\\$)";
        return Pattern.compile(name.codePoints()
                .mapToObj(each -> each == '*' ? ".*" : each == '?' ? "." : Pattern.quote(Character.toString(each)))
                .collect(joining("", "(?iu)" + start, "")));
    }
}
