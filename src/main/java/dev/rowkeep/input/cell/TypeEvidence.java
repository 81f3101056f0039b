package dev.rowkeep.input.cell;

import dev.rowkeep.input.Field;
import dev.rowkeep.input.notation.DateOrder;
import dev.rowkeep.input.notation.Dates;
import dev.rowkeep.input.notation.DecimalMark;
import dev.rowkeep.input.notation.Interpretations;
import dev.rowkeep.input.notation.Numerals;
import dev.rowkeep.input.notation.Spaces;
import dev.rowkeep.sqlite.Value;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gathers the values of a new column, to choose a type in which each of them keeps its value. */
public final class TypeEvidence {
    private final CellRules rules;

    private final Agreement<DecimalMark> mark;
    private final Agreement<DateOrder> order;
    private final Set<Kind> kinds = EnumSet.noneOf(Kind.class);
    private final TextColumnReason textReason;
    private String firstText = "";
    private boolean hasNegative;
    private int fewestDecimals = Integer.MAX_VALUE;
    private int mostDecimalsWithZero;
    private boolean hasJsonNull;

    private enum Kind {
        INTEGER,
        /** An integer that a REAL would round. */
        LONG_INTEGER,
        REAL,
        /** 1.234 or 1,234, which is whole under one decimal mark. */
        LONE_POINT,
        LONE_COMMA,
        /** 555 123 456 or 10.100.200.250, which may well be no number. */
        DIGIT_GROUPS,
        /** +75 or +15550100, which is a number only beside negative ones. */
        PLUS_SIGN,
        DATE,
        DATETIME,
        BLOB,
        TEXT
    }

    /** The conventions under which all values of the current file make sense, and what the earlier files showed. */
    private static final class Agreement<C extends Enum<C>> {
        private final Set<C> allowed;
        private final Set<C> possible;
        private boolean needed;
        private boolean shownByAFile;
        private boolean leftOpenByAFile;
        private boolean contradicted;

        Agreement(Class<C> type, @Nullable C given) {
            allowed = given == null ? EnumSet.allOf(type) : EnumSet.of(given);
            possible = EnumSet.copyOf(allowed);
        }

        void add(Interpretations<C> meanings) {
            possible.removeIf(convention -> meanings.under(convention) == null);
            needed |= meanings.isAmbiguous();
        }

        boolean isOnly(C convention) {
            return possible.size() == 1 && possible.contains(convention);
        }

        boolean isOpen() {
            return possible.size() > 1 && needed;
        }

        /** Lets a column that leaves the question open follow its file. */
        void follow(Supplier<Optional<C>> ofFile) {
            if (isOpen()) {
                ofFile.get().ifPresent(convention -> possible.retainAll(Set.of(convention)));
            }
        }

        /** @param assumed whether an open question gets a default answer in this file */
        void endFile(boolean assumed) {
            contradicted |= possible.isEmpty();
            shownByAFile |= possible.size() == 1;
            leftOpenByAFile |= isOpen() && !assumed;
            possible.addAll(allowed);
            needed = false;
        }

        /** If one file shows the convention and another leaves it open, the type holds, and reading the other asks for it. */
        boolean holds() {
            return !contradicted && (shownByAFile || !leftOpenByAFile);
        }
    }

    public TypeEvidence(CellRules rules) {
        this.rules = rules;

        mark = new Agreement<>(DecimalMark.class, rules.decimal());
        order = new Agreement<>(DateOrder.class, rules.dateOrder());
        textReason = new TextColumnReason(rules);
    }

    public void add(Field field) {
        if (field.kind() == Field.Kind.UNTYPED && !rules.isNullMarker(field)) {
            textReason.add(field.text());
        }
        if (kinds.contains(Kind.TEXT) && field.kind() != Field.Kind.BLOB) {
            return; // Nothing else could change the type.
        }
        if (rules.isNullMarker(field)) {
            return;
        }
        String text = field.text();
        switch (field.kind()) {
            case UNTYPED -> addCell(text);
            case STRING, SHEET_TEXT, DATE, OBJECT, ARRAY ->
                kinds.add(Dates.isIsoDate(text) ? isoKind(text) : Kind.TEXT);
            case NUMBER, SHEET_NUMBER, PERCENT -> kinds.add(numberKind(text));
            case TRUE, FALSE -> kinds.add(numberKind("1"));
            case BLOB -> kinds.add(Kind.BLOB);
            case CODE, TEXT_BYTES -> kinds.add(Kind.TEXT);
            case NULL -> hasJsonNull |= text.equals("null");
            case NAN, ERROR -> {}
        }
    }

    /** Call this after each file, since each shows its own decimal mark and order of day and month. */
    public void endFile(FileConventions file) {
        if (!kinds.contains(Kind.TEXT)) {
            mark.follow(file::findMark);
            order.follow(file::findOrder);
        }
        boolean assumesPoint = !kinds.contains(Kind.LONE_COMMA) && !file.pointMayGroup();
        boolean unsettled = mark.isOpen() && !assumesPoint;
        if (unsettled || kinds.contains(mark.isOnly(DecimalMark.COMMA) ? Kind.LONE_COMMA : Kind.LONE_POINT)) {
            kinds.add(Kind.REAL);
        }
        if (kinds.removeAll(EnumSet.of(Kind.LONE_POINT, Kind.LONE_COMMA))) {
            kinds.add(Kind.INTEGER);
        }
        mark.endFile(assumesPoint);
        order.endFile(false);
    }

    /** Adds text that has no type of its own, as in CSV. */
    private void addCell(String typed) {
        hasNegative |= typed.startsWith("-");
        // A number of a few digits needs none of the checks below.
        Value simple = Numerals.simpleValue(typed);
        if (simple instanceof Value.Int integer && (integer.value() != 0 || typed.length() == 1)) {
            fewestDecimals = 0;
            kinds.add(Kind.INTEGER);
            return;
        }
        if (simple instanceof Value.Real && !typed.endsWith(".") && mark.isOnly(DecimalMark.POINT)) {
            countDecimals(typed);
            kinds.add(Kind.REAL);
            return;
        }
        String text = Spaces.strip(typed);
        if (!text.isEmpty()) {
            kinds.add(Dates.isIsoDate(text) ? isoKind(text) : spelledKind(text));
            firstText = kinds.contains(Kind.TEXT) ? text : "";
        }
    }

    public String type() {
        if (kinds.contains(Kind.BLOB)) {
            return "BLOB";
        }
        if (kinds.isEmpty() && hasJsonNull && !rules.raw()) {
            return ""; // TEXT would turn the numbers of a later page into text.
        }
        if (rules.raw() || kinds.isEmpty() || kinds.contains(Kind.TEXT)) {
            return "TEXT";
        }
        if (kinds.contains(Kind.DATE) || kinds.contains(Kind.DATETIME)) {
            boolean dates = EnumSet.of(Kind.DATE, Kind.DATETIME).containsAll(kinds) && order.holds();
            return dates ? (kinds.contains(Kind.DATETIME) ? Kind.DATETIME : Kind.DATE).name() : "TEXT";
        }
        return numberType();
    }

    /** Why the type is TEXT though the values look like amounts or dates, with the option that converts them. */
    public Optional<String> findReasonForText(String column) {
        return type().equals("TEXT") && !rules.raw()
                ? textReason.find(column, mark.holds(), order.holds(), firstText)
                : Optional.empty();
    }

    /** Whether the first values are what a spreadsheet exports for dates that have lost their format. */
    public boolean looksLikeDayNumbers() {
        return textReason.areDayNumbers();
    }

    /** The type for a column of the key, in which 1.10 and 1.1 must stay apart. */
    public String keyType() {
        return mostDecimalsWithZero > fewestDecimals && type().equals("REAL") ? "TEXT" : type();
    }

    private String numberType() {
        if (!mark.holds() || (kinds.contains(Kind.PLUS_SIGN) && !hasNegative && !kinds.contains(Kind.REAL))) {
            return "TEXT";
        }
        if (kinds.contains(Kind.REAL)) {
            return kinds.contains(Kind.LONG_INTEGER) ? "TEXT" : "REAL";
        }
        return kinds.contains(Kind.DIGIT_GROUPS) && rules.decimal() == null ? "TEXT" : "INTEGER";
    }

    private Kind spelledKind(String text) {
        boolean usual = Numerals.isDecimal(text) && (text.indexOf('.') < 0 || mark.isOnly(DecimalMark.POINT));
        if (usual) {
            return looksLikeCode(text) ? Kind.TEXT : numberKind(text);
        }
        Interpretations<DecimalMark> meanings = Numerals.interpret(text);
        String plain = meanings.any();
        if (plain == null) {
            return dateKind(text);
        }
        mark.add(meanings);
        // Domain registries write phone numbers as +1.5550100, so only a short number may have a plus sign.
        if (plain.startsWith("+") && plain.matches("\\+(\\d{1,9}|\\d+\\.\\d{1,4})")) {
            kinds.add(Kind.PLUS_SIGN);
            plain = plain.substring(1);
        }
        if (meanings.isAmbiguous() && !looksLikeCode(plain)) {
            return text.indexOf('.') >= 0 ? Kind.LONE_POINT : Kind.LONE_COMMA;
        }
        Kind kind = looksLikeCode(plain) ? Kind.TEXT : numberKind(plain);
        if (kind != Kind.TEXT && Numerals.isWhole(plain) && (text.indexOf(' ') >= 0 || text.indexOf('.') >= 0)) {
            kinds.add(Kind.DIGIT_GROUPS);
        }
        return kind;
    }

    /** 007, +15550100, 0E9, -0 and "1." all read as numbers, but no program writes a number so. */
    private static boolean looksLikeCode(String plain) {
        boolean bareExponent = Numerals.hasExponent(plain) && plain.matches("-?\\d+[eE]\\d+");
        return bareExponent
                || Numerals.hasLeadingZero(plain)
                || plain.charAt(0) == '+'
                || plain.charAt(plain.length() - 1) == '.'
                || plain.equals("-0");
    }

    private void countDecimals(String plain) {
        int point = plain.lastIndexOf('.');
        int decimals = point < 0 ? 0 : plain.length() - 1 - point;
        fewestDecimals = Math.min(fewestDecimals, decimals);
        mostDecimalsWithZero = Math.max(mostDecimalsWithZero, plain.charAt(plain.length() - 1) == '0' ? decimals : 0);
    }

    private Kind numberKind(String plain) {
        countDecimals(plain);
        if (!Numerals.isWhole(plain)) {
            return Numerals.fitsReal(plain) ? Kind.REAL : Kind.TEXT;
        }
        if (Numerals.findInteger(plain).isEmpty()) {
            return Kind.TEXT;
        }
        return Numerals.fitsReal(plain) ? Kind.INTEGER : Kind.LONG_INTEGER;
    }

    private Kind dateKind(String text) {
        Interpretations<DateOrder> meanings = rules.interpretDate(text);
        order.add(meanings);
        String iso = meanings.any();
        return iso == null || Dates.lacksCentury(text, iso) ? Kind.TEXT : isoKind(iso);
    }

    private static Kind isoKind(String iso) {
        if (!Dates.exists(iso)) {
            return Kind.TEXT;
        }
        return Dates.hasTime(iso) ? Kind.DATETIME : Kind.DATE;
    }
}
