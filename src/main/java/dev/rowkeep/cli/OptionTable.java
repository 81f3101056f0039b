package dev.rowkeep.cli;

import dev.rowkeep.cli.option.Subcommand;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * What {@link QuickParser} needs of picocli's model, as text: which field each option and argument goes to.
 *
 * <p>A line has a command's name, a role, a class, a field of it, and the number of the object that has the field. The
 * command is object 0, and each mixin gets the next number. The table is made from the jar that reads it, and is cached
 * for that jar alone, so its format needs no version.
 */
final class OptionTable {
    static final String COMMAND = "command";
    static final String MIXIN = "mixin";
    static final String REQUIRED = "required";
    private static final String OPTIONAL = "optional";

    private final List<Object> objects = new ArrayList<>();
    private final List<String> lines = new ArrayList<>();

    private OptionTable() {}

    static String text() {
        StringBuilder text = new StringBuilder("\n"); // So that a line feed precedes every line.
        for (Map.Entry<String, CommandLine> command :
                Commands.parser().getSubcommands().entrySet()) {
            for (String line : new OptionTable().describe(command.getValue().getCommandSpec())) {
                text.append(command.getKey()).append('\t').append(line).append('\n');
            }
        }
        return text.toString();
    }

    /** Nothing for a command that needs picocli even when none of its unusual options is given. */
    private List<String> describe(CommandSpec command) {
        if (!(command.userObject() instanceof Subcommand subcommand)) {
            return List.of();
        }
        lines.add(COMMAND + "\t" + subcommand.getClass().getName());
        addWithMixins(subcommand);
        for (ArgSpec argument : command.positionalParameters()) {
            if (!add(argument.required() ? REQUIRED : OPTIONAL, argument)) {
                return List.of();
            }
        }
        for (OptionSpec option : command.options()) {
            if (option.required() || option.defaultValue() != null) {
                return List.of();
            }
            if (option.arity().min() == option.arity().max() && option.arity().max() <= 1) {
                add(option.longestName(), option);
            }
        }
        return lines;
    }

    private void addWithMixins(Object owner) {
        int number = objects.size();
        objects.add(owner);
        for (Class<?> type = owner.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (field.isAnnotationPresent(Mixin.class)) {
                    addLine(MIXIN, field, number);
                    addWithMixins(read(field, owner));
                }
            }
        }
    }

    /** Returns false for an argument that picocli does more with than to put it in a field. */
    private boolean add(String role, ArgSpec argument) {
        if (!(argument.userObject() instanceof Field field)
                || argument.converters().length > 0
                || argument.group() != null
                || !argument.splitRegex().isEmpty()
                || (argument.isMultiValue()
                        && !List.of(argument.auxiliaryTypes()).equals(List.of(String.class)))) {
            return false;
        }
        for (int number = 0; number < objects.size(); number++) {
            if (field.getDeclaringClass().isInstance(objects.get(number))) {
                addLine(role, field, number);
                return true;
            }
        }
        return false;
    }

    private void addLine(String role, Field field, int owner) {
        lines.add(role + "\t" + field.getDeclaringClass().getName() + "\t" + field.getName() + "\t" + owner);
    }

    private static Object read(Field field, Object owner) {
        try {
            field.setAccessible(true);
            return field.get(owner);
        } catch (IllegalAccessException error) {
            throw new IllegalStateException(error);
        }
    }
}
