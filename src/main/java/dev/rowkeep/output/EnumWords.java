package dev.rowkeep.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The words that users see for enum constants, in options, text and JSON alike. */
public final class EnumWords {
    private EnumWords() {}

    /** KEY_CLASH is "key-clash". */
    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The word of each constant, in their order. */
    public static List<String> all(Class<?> choices) {
        List<String> words = new ArrayList<>();
        for (Object choice : choices.getEnumConstants()) {
            words.add(of((Enum<?>) choice));
        }
        return words;
    }
}
