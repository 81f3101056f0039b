package dev.rowkeep.input.cell;

import dev.rowkeep.input.Place;
import dev.rowkeep.input.RejectsOptions;
import dev.rowkeep.input.notation.Interpretations;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The way in which one column writes its numbers or dates: given by the user, shown by the first value that has only one meaning, or else the file's. */
final class Convention<C extends Enum<C>> {
    private final ColumnContext context;
    private final String subject;
    private final String options;
    private final boolean given;
    private final Supplier<Optional<C>> ofFile;
    private @Nullable C choice;
    private String evidence = "";
    private boolean hasDecided;

    /**
     * @param subject what is in question, such as "the decimal mark"
     * @param options the options that would settle it
     */
    Convention(ColumnContext context, @Nullable C given, Supplier<Optional<C>> ofFile, String subject, String options) {
        this.ofFile = ofFile;
        this.context = context;
        this.subject = subject;
        this.options = options;
        this.given = given != null;
        choice = given;
    }

    boolean is(C convention) {
        return choice == convention;
    }

    boolean isSettled() {
        return choice != null;
    }

    /** Whether some value would have been read otherwise under the other convention. */
    boolean hasDecided() {
        return hasDecided;
    }

    /** Adds the choice, if values made it. */
    void addTo(RejectsOptions target, String option, boolean isNeeded) {
        C detected = choice;
        if (detected != null && !given) {
            target.add(option, detected.name().toLowerCase(Locale.ROOT), isNeeded);
        }
    }

    /** Chooses the convention under which alone the value makes sense, if there is one. */
    void learn(Interpretations<C> meanings, String text, long line) {
        meanings.findShown().ifPresent(shown -> settle(shown, text, line));
    }

    /** Chooses a convention, unless one is chosen. */
    void settle(C convention, String text, long line) {
        if (choice == null) {
            choice = convention;
            evidence = Place.excerpt(text) + (line == 0 ? "" : " on line " + line);
        }
    }

    /** Chooses the file's convention for an ambiguous value, unless one is chosen. */
    void followFile(String text, long line) {
        if (choice == null) {
            ofFile.get().ifPresent(convention -> settle(convention, text, line));
        }
    }

    /** What the value means in this column; null if it has no meaning. Throws where the column leaves the convention open. */
    @Nullable
    String resolve(Interpretations<C> meanings, String text, long line) throws UnfitValue {
        learn(meanings, text, line);
        if (choice == null && meanings.isAmbiguous()) {
            context.lookahead().search(this::isSettled);
            followFile(text, line);
            if (choice == null) {
                throw unclear(
                        line,
                        Place.excerpt(text) + " may be " + meanings.underFirst() + " or " + meanings.underSecond()
                                + ", and no other value shows " + subject);
            }
        }
        String meaning = choice == null ? meanings.any() : meanings.under(choice);
        boolean disagrees = meaning == null && meanings.any() != null;
        hasDecided |= disagrees || meanings.isAmbiguous();
        if (disagrees && !given) {
            throw unclear(line, Place.excerpt(text) + " and " + evidence + " disagree about " + subject);
        }
        return meaning;
    }

    private UnfitValue unclear(long line, String problem) {
        return UnfitValue.ambiguous(
                context.describe(line) + ": " + problem, "Say which is meant with " + options + ".");
    }
}
