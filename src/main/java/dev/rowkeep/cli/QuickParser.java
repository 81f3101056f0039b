package dev.rowkeep.cli;

import dev.rowkeep.cli.option.Subcommand;
import dev.rowkeep.output.EnumWords;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Parses a plain command line without picocli, whose reading of the annotations takes almost half of a short run.
 *
 * <p>It fills the same fields that picocli would, from the {@link OptionTable} in the launcher's cache. It declines all
 * that is wrong or unusual, so picocli alone decides what is allowed, and words every error.
 */
final class QuickParser {
    /** A field of the command or of one of its mixins. */
    private record Slot(Object owner, Field field) {}

    private final List<Object> objects = new ArrayList<>();
    private final Map<String, Slot> options = new HashMap<>();
    private final List<Slot> positionals = new ArrayList<>();
    private final Map<Field, List<String>> lists = new HashMap<>();
    private int required;

    private QuickParser() {}

    /** The command with its fields filled, or empty if the arguments need picocli. */
    static Optional<Subcommand> parse(String table, List<String> arguments) {
        QuickParser parser = new QuickParser();
        String lineStart = "\n" + (arguments.isEmpty() ? "" : arguments.get(0).replace('\t', ' ')) + "\t";
        try {
            for (int at = table.indexOf(lineStart); at >= 0 && table.startsWith(lineStart, at); ) {
                int end = table.indexOf('\n', at + 1);
                parser.define(table.substring(at + 1, end).split("\t", -1));
                at = end;
            }
            return !parser.positionals.isEmpty()
                            && parser.fill(new ArrayDeque<>(arguments.subList(1, arguments.size())))
                    ? Optional.of((Subcommand) parser.objects.get(0))
                    : Optional.empty();
        } catch (NumberFormatException | ReflectiveOperationException leftToPicocli) {
            return Optional.empty();
        }
    }

    private void define(String[] line) throws ReflectiveOperationException {
        String role = line[1];
        Class<?> type = Class.forName(line[2]);
        if (role.equals(OptionTable.COMMAND)) {
            objects.add(create(type));
            return;
        }
        Slot slot = new Slot(objects.get(Integer.parseInt(line[4])), type.getDeclaredField(line[3]));
        slot.field().setAccessible(true);
        if (role.equals(OptionTable.MIXIN)) {
            if (slot.field().get(slot.owner()) == null) {
                slot.field().set(slot.owner(), create(slot.field().getType()));
            }
            objects.add(slot.field().get(slot.owner()));
        } else if (role.startsWith("-")) {
            options.put(role, slot);
        } else {
            positionals.add(slot);
            required += role.equals(OptionTable.REQUIRED) ? 1 : 0;
        }
    }

    private boolean fill(Deque<String> words) throws IllegalAccessException {
        Set<String> seen = new HashSet<>();
        int position = 0;
        while (!words.isEmpty()) {
            String word = words.remove();
            if (isValue(word)) {
                Slot slot = positionals.get(Math.min(position, positionals.size() - 1));
                if ((position++ >= positionals.size() && !isList(slot)) || !set(slot, word)) {
                    return false;
                }
                continue;
            }
            String[] parts = word.split("=", 2);
            Slot slot = options.get(parts[0]);
            if (slot == null || (!seen.add(parts[0]) && !isList(slot))) {
                return false;
            }
            if (slot.field().getType() == boolean.class && parts.length == 1) {
                slot.field().set(slot.owner(), true);
                continue;
            }
            String value = parts.length == 2 ? parts[1] : words.poll();
            if (value == null || !isValue(value) || !set(slot, value)) {
                return false;
            }
        }
        return position >= required;
    }

    private boolean set(Slot slot, String text) throws IllegalAccessException {
        Object value =
                isList(slot) ? append(slot.field(), text) : convert(slot.field().getType(), text);
        if (value != null) {
            slot.field().set(slot.owner(), value);
        }
        return value != null;
    }

    private List<String> append(Field field, String text) {
        List<String> list = lists.getOrDefault(field, new ArrayList<>());
        lists.put(field, list);
        list.add(text);
        return list;
    }

    private static @Nullable Object convert(Class<?> type, String text) {
        if (type.isEnum()) {
            int index = EnumWords.all(type).indexOf(text);
            return index < 0 ? null : type.getEnumConstants()[index];
        }
        if (type == double.class) {
            return Double.valueOf(text);
        }
        if (type == Long.class) {
            return Long.valueOf(text);
        }
        return type == String.class ? text : null;
    }

    private static boolean isValue(String word) {
        return word.equals("-") || !(word.isEmpty() || word.startsWith("-"));
    }

    private static boolean isList(Slot slot) {
        return slot.field().getType() == List.class;
    }

    private static Object create(Class<?> type) throws ReflectiveOperationException {
        Constructor<?> constructor = type.getDeclaredConstructor();
        constructor.setAccessible(true);
        return constructor.newInstance();
    }
}
