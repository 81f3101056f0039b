package dev.rowkeep.merge.apps;

import java.util.List;
import java.util.Map;
import java.util.Random;

/** A model of an app: its tables, what using it writes to them, and what they mean without their ids. */
abstract class App {
    private final StringBuilder script = new StringBuilder();
    private Random random = new Random(0);
    private long millis;

    abstract String schema();

    /** Writes what the app would. The SQL finds rows by their content, so that it can run after any other device's. */
    abstract void use(String device);

    /** A query for each table, with every reference replaced by what it leads to. */
    abstract Map<String, String> contents();

    /** The options in a plan's comments that a user who knows the app would choose. */
    abstract List<String> answers();

    /** The SQL of one device's use, starting at a time. */
    final String script(String device, long seed, long start) {
        script.setLength(0);
        random = new Random(seed);
        millis = start;
        use(device);
        return "BEGIN;" + script + "COMMIT";
    }

    /** Adds SQL, in which {0} stands for the first value, and so on. */
    final void sql(String statements, Object... values) {
        String text = statements;
        for (int i = 0; i < values.length; i++) {
            text = text.replace("{" + i + "}", values[i].toString());
        }
        script.append(text).append(";\n");
    }

    final int pick(int bound) {
        return random.nextInt(bound);
    }

    /** A little later than the last time, in milliseconds since 1970. */
    final long now() {
        millis += 1000 + pick(600_000);
        return millis;
    }

    final String guid() {
        return Long.toString(random.nextLong() >>> 1, Character.MAX_RADIX);
    }

    @Override
    public String toString() {
        return getClass().getSimpleName();
    }
}
