package dev.rowkeep.alter.recover;

import dev.rowkeep.sqlite.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes up keys inside a gap, in the hope that SQLite's search for one of them leads to a good page. They start next to
 * the gap's ends and move inwards in growing steps, so that they suit keys of any density.
 */
final class Probes {
    /** The bytes of the table's text and blob keys. Made-up keys have no others, which brings them closer together. */
    private final BitSet alphabet = new BitSet();

    /** The range of the integers in each column of the key. */
    private final Map<Integer, LongSummaryStatistics> integers = new HashMap<>();

    private final List<DamagedTable.KeyPart> keyParts;

    Probes(List<DamagedTable.KeyPart> keyParts) {
        this.keyParts = keyParts;
        alphabet.set('0', '9' + 1);
        alphabet.set('z');
    }

    void learn(List<Value> key) {
        for (int i = 0; i < key.size(); i++) {
            if (key.get(i) instanceof Value.Int integer) {
                integers.computeIfAbsent(i, column -> new LongSummaryStatistics())
                        .accept(integer.value());
            }
            for (byte letter : bytes(key.get(i))) {
                alphabet.set(Byte.toUnsignedInt(letter));
            }
        }
    }

    /**
     * Keys, or their first columns.
     *
     * @param fineness a step is the distance from the gap's end divided by this
     */
    List<List<Value>> within(Gap gap, int fineness) {
        List<Value> after = gap.after();
        List<Value> before = gap.before();
        int shared = 0;
        while (shared < Math.min(after.size(), before.size()) - 1
                && after.get(shared).equals(before.get(shared))) {
            shared++;
        }
        List<List<Value>> keys = new ArrayList<>();
        add(keys, after.subList(0, shared), between(shared, at(after, shared), at(before, shared), fineness));
        List<List<Value>> groups = shared + 1 < Math.max(after.size(), before.size())
                ? keys.stream().limit(fineness / 2).toList()
                : List.of();
        for (int i = shared + 1; i < after.size(); i++) {
            add(keys, after.subList(0, i), between(i, after.get(i), null, fineness));
        }
        for (int i = shared + 1; i < before.size(); i++) {
            add(keys, before.subList(0, i), between(i, null, before.get(i), fineness));
        }
        // A value of the first column may have many pages, of which the first is bad.
        groups.forEach(group -> add(keys, group, anyIn(group.size(), fineness / 4)));
        return keys;
    }

    private Stream<Value> anyIn(int column, int fineness) {
        LongSummaryStatistics range = integers.get(column);
        return range == null
                ? between(Value.of(""), null, fineness / 2)
                : spread(range.getMin(), range.getMax(), fineness, Value::of);
    }

    private static void add(List<List<Value>> keys, List<Value> prefix, Stream<Value> values) {
        values.forEach(value ->
                keys.add(Stream.concat(prefix.stream(), Stream.of(value)).toList()));
    }

    private static @Nullable Value at(List<Value> key, int index) {
        return index < key.size() ? key.get(index) : null;
    }

    private Stream<Value> between(int column, @Nullable Value first, @Nullable Value last, int fineness) {
        return keyParts.get(column).descending() ? between(last, first, fineness) : between(first, last, fineness);
    }

    private Stream<Value> between(@Nullable Value low, @Nullable Value high, int fineness) {
        Value sample = low == null ? high : low;
        if (sample == null) {
            return Stream.of(
                            between(Value.of(-1), null, fineness),
                            between(null, Value.of(0), fineness),
                            between(Value.of(""), null, fineness))
                    .flatMap(values -> values);
        }
        if (sample instanceof Value.Text || sample instanceof Value.Blob) {
            boolean sameKind = high != null && high.getClass() == sample.getClass();
            return betweenBytes(
                    low == null ? null : bytes(low),
                    sameKind ? bytes(high) : null,
                    sample instanceof Value.Text,
                    fineness);
        }
        if (sample instanceof Value.Real) {
            return spread(
                    low instanceof Value.Real real ? ordered(Double.doubleToLongBits(real.value())) : null,
                    high instanceof Value.Real real ? ordered(Double.doubleToLongBits(real.value())) : null,
                    fineness,
                    position -> Value.of(Double.longBitsToDouble(ordered(position))));
        }
        return spread(
                low instanceof Value.Int integer ? integer.value() : null,
                high instanceof Value.Int integer ? integer.value() : null,
                fineness,
                Value::of);
    }

    /** Turns the bits of a double into a number that sorts as the double does, and back. */
    private static long ordered(long bits) {
        return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }

    /** Takes the bytes after a common prefix for the digits of a number. With one end open, any prefix may be common. */
    private Stream<Value> betweenBytes(byte @Nullable [] low, byte @Nullable [] high, boolean text, int fineness) {
        int[] letters = alphabet.stream().toArray();
        int digits = (int) (Math.log(Long.MAX_VALUE / 2.0) / Math.log(letters.length));
        long end = (long) Math.pow(letters.length, digits);
        byte[] known = low != null ? low : high != null ? high : new byte[0];
        IntStream prefixes = low != null && high != null
                ? IntStream.of(Math.max(0, Arrays.mismatch(low, high)))
                : IntStream.iterate(
                        0, length -> length <= Math.min(known.length, 8 * digits), length -> length + digits);
        return prefixes.boxed()
                .flatMap(length -> spread(
                        low == null ? -1 : number(low, length, digits, letters),
                        high == null ? end : number(high, length, digits, letters),
                        fineness,
                        position -> {
                            byte[] key = Arrays.copyOf(known, length + digits);
                            long rest = position;
                            for (int i = key.length - 1; i >= length; i--, rest /= letters.length) {
                                key[i] = (byte) letters[(int) (rest % letters.length)];
                            }
                            return text ? Value.ofUtf8(key) : Value.of(key);
                        }));
    }

    private static long number(byte[] key, int from, int digits, int[] letters) {
        long number = 0;
        for (int i = from; i < from + digits; i++) {
            int digit = i < key.length ? Arrays.binarySearch(letters, Byte.toUnsignedInt(key[i])) : 0;
            number = number * letters.length + Math.max(0, digit);
        }
        return number;
    }

    /** Positions strictly between two, from each end that is known as far as the middle. */
    private static Stream<Value> spread(
            @Nullable Long low, @Nullable Long high, int fineness, LongFunction<Value> value) {
        long from = low == null ? Long.MIN_VALUE : low;
        long to = high == null ? Long.MAX_VALUE : high;
        long reach = to / 2 - from / 2 + 1;
        return LongStream.iterate(
                        1,
                        distance -> distance > 0 && distance <= reach,
                        distance -> distance + 1 + distance / fineness)
                .flatMap(distance ->
                        LongStream.of(low == null ? to : from + distance, high == null ? from : to - distance))
                .filter(position -> position > from && position < to)
                .mapToObj(value);
    }

    private static byte[] bytes(@Nullable Value value) {
        return value instanceof Value.Text text
                ? text.utf8()
                : value instanceof Value.Blob blob ? blob.value() : new byte[0];
    }
}
