package dev.rowkeep.input.column;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.failure.Notices;
import dev.rowkeep.failure.Suggestions;
import dev.rowkeep.failure.Warning;
import dev.rowkeep.schema.Affinity;
import java.util.List;
import java.util.Locale;

/** What {@code --type} gives: a type, perhaps followed by constraints that are plain words, such as NOT NULL. */
record TypeName(String text) {
    /** The names of https://sqlite.org/datatype3.html#affinity_name_examples, and the others that cells are read by. */
    private static final List<String> KNOWN = List.of(
            ("TEXT,INTEGER,REAL,BLOB,NUMERIC,DATE,DATETIME,TIMESTAMP,BOOLEAN,BOOL,DECIMAL,INT,TINYINT,SMALLINT,MEDIUMINT,BIGINT,"
                            + "UNSIGNED BIG INT,INT2,INT4,INT8,CHAR,CHARACTER,VARCHAR,VARYING CHARACTER,CHARACTER VARYING,NCHAR,"
                            + "NATIVE CHARACTER,NVARCHAR,CLOB,DOUBLE,DOUBLE PRECISION,FLOAT")
                    .split(","));

    /** A type can be neither bound nor quoted, so nothing but words and a size may pass. */
    static TypeName parse(String type, String option) {
        if (!type.matches("[A-Za-z]\\w*( [A-Za-z]\\w*){0,5} ?(\\(\\d+(, ?\\d+)?\\))?")) {
            throw Failure.usage(
                    option + " names no type", "Give one such as TEXT, INTEGER, REAL, DATE or DECIMAL(10,2).");
        }
        return new TypeName(type.toUpperCase(Locale.ROOT));
    }

    boolean isSameAs(String declaredType) {
        return withoutConstraints().replace(" ", "").equalsIgnoreCase(declaredType.replace(" ", ""));
    }

    /** SQLite takes any word for a type, and most of them for a numeric one. */
    void warnIfUnknown(String column, Notices notices) {
        String name = withoutConstraints().replaceFirst(" ?\\(.*", "");
        if (!KNOWN.contains(name)) {
            Affinity affinity = Affinity.of(name);
            List<String> near = Suggestions.near(name, KNOWN);
            notices.warn(
                    Warning.UNKNOWN_TYPE,
                    "--type " + column + "=" + text + ": SQLite does not know this type, and gives it "
                            + affinity.declaration() + " affinity"
                            + (affinity == Affinity.TEXT || affinity == Affinity.NONE ? "" : ", which stores 007 as 7")
                            + (near.isEmpty() ? "" : ". Did you mean " + near.get(0) + "?"));
        }
    }

    private String withoutConstraints() {
        return text.replaceFirst(" (NOT|NULL|PRIMARY|UNIQUE|DEFAULT|COLLATE|REFERENCES|CONSTRAINT)\\b.*", "");
    }
}
