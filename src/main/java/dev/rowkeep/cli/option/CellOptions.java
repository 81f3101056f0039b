package dev.rowkeep.cli.option;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.cell.CellRules;
import dev.rowkeep.input.notation.DateOrder;
import dev.rowkeep.input.notation.DecimalMark;
import dev.rowkeep.input.notation.LocalNotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how text becomes values. */
final class CellOptions {
    @Option(
            names = "--empty",
            order = 500,
            paramLabel = "null|keep|text",
            description =
                    "For an empty cell: null (default) stores NULL, keep leaves the stored value, text stores ''.")
    private CellRules.Empty empty = CellRules.Empty.NULL;

    @Option(
            names = "--null",
            order = 510,
            paramLabel = "TEXT",
            description = "Read this text as NULL, such as NA. May be repeated.")
    private List<String> nullMarkers = new ArrayList<>();

    @Option(names = "--trim", order = 520, description = "Remove the spaces around each value.")
    private boolean trim;

    @Option(
            names = "--decimal",
            order = 530,
            paramLabel = "point|comma",
            description = "The decimal mark. Default: what the file shows.")
    private @Nullable String decimal;

    @Option(
            names = "--date-order",
            order = 540,
            paramLabel = "dmy|mdy",
            description = "The order in 01/02/2024. Default: what the file shows.")
    private @Nullable DateOrder dateOrder;

    @Option(
            names = "--locale",
            order = 545,
            paramLabel = "TAG",
            description =
                    "The language of month names, such as de or pt-BR. It also gives the decimal mark and the date order where the file shows none.")
    private @Nullable String locale;

    @Option(
            names = "--raw",
            order = 550,
            description = "Convert no values except as --as says, and make new columns TEXT.")
    private boolean raw;

    CellRules rules() {
        return new CellRules(
                raw,
                trim,
                Set.copyOf(nullMarkers),
                empty,
                decimal == null ? null : mark(decimal),
                dateOrder,
                locale == null ? null : notation(locale));
    }

    private static LocalNotation notation(String tag) {
        return LocalNotation.find(tag)
                .orElseThrow(() ->
                        Failure.usage("there is no locale " + tag, "Give a language tag such as de, fr-CH or en-GB."));
    }

    private static DecimalMark mark(String word) {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "point", "dot", "." -> DecimalMark.POINT;
            case "comma", "," -> DecimalMark.COMMA;
            default -> throw Failure.usage("--decimal cannot be " + word, "Give point or comma.");
        };
    }
}
