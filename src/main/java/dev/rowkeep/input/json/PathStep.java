package dev.rowkeep.input.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A value on the way along {@code --path}.
 *
 * @param outer the object or array that holds it; null at the top level
 * @param name its name in that object; null in an array and at the top level
 * @param index its place in the object, the array or the input, from 0
 * @param rest the part of the path that lies inside it
 * @param key the name that the innermost {@code *} so far has matched
 */
record PathStep(
        @Nullable PathStep outer,
        @Nullable String name,
        int index,
        boolean isObject,
        String rest,
        @Nullable String key) {
    static final String ANY = "*";

    /** The step to the value at the parser's token; null if the path does not lead through that value. */
    static @Nullable PathStep to(JsonParser parser, @Nullable PathStep outer, String path) {
        JsonToken token = parser.currentToken();
        JsonStreamContext holder =
                token.isStructStart() ? parser.getParsingContext().getParent() : parser.getParsingContext();
        String name = holder.inObject() ? holder.getCurrentName() : null;
        int index = holder.getCurrentIndex();
        String rest = outer == null ? path : outer.restAfter(name == null ? String.valueOf(index) : name);
        String key = outer == null ? null : outer.isKeyedList() ? name : outer.key;
        return rest == null ? null : new PathStep(outer, name, index, token == JsonToken.START_OBJECT, rest, key);
    }

    static boolean hasWildcard(String path) {
        return ("." + path + ".").contains("." + ANY + ".");
    }

    /** Whether this is an object whose members are the items of a list, as under {@code members.*}. */
    boolean isKeyedList() {
        return isObject && takesAny();
    }

    boolean takesAny() {
        return rest.equals(ANY) || rest.startsWith(ANY + ".");
    }

    /** Whether the path goes on with a number, which chooses one item of an array. */
    boolean takesIndex() {
        return !rest.isEmpty() && Character.isDigit(rest.charAt(0)) && rest.matches("\\d+(\\..*)?");
    }

    /** How many objects the rest of the path would lead through, if this list had items. */
    int countObjectsInside() {
        return (int) Stream.of(rest.split("\\."))
                .filter(step -> !step.isEmpty() && !step.equals(ANY))
                .count();
    }

    /** 1 at the top level. */
    int depth() {
        return outer == null ? 1 : outer.depth() + 1;
    }

    private @Nullable String restAfter(String member) {
        if (!isObject && !takesAny() && !takesIndex()) {
            return rest; // Without an index, the path leads through every item.
        }
        String step = takesAny() ? ANY : member;
        if (rest.equals(step)) {
            return "";
        }
        return rest.startsWith(step + ".") ? rest.substring(step.length() + 1) : null;
    }
}
