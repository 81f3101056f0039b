package dev.rowkeep.input.cell;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.notation.Readings;
import org.jspecify.annotations.Nullable;

/** The way in which one column writes its numbers or dates: given by the user, or shown by its first telling value. */
final class Convention<C extends Enum<C>> {
    private final Site site;
    private final String subject;
    private final String options;
    private final boolean given;
    private @Nullable C choice;
    private String evidence = "";

    /**
     * @param subject what is in question, such as "the decimal mark"
     * @param options the options that would settle it
     */
    Convention(Site site, @Nullable C given, String subject, String options) {
        this.site = site;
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

    /** Takes note of what a value shows. */
    void learn(Readings<C> readings, String text, long line) {
        readings.findShown().ifPresent(shown -> settle(shown, text, line));
    }

    /** Chooses a convention, unless one is chosen. */
    void settle(C convention, String text, long line) {
        if (choice == null) {
            choice = convention;
            evidence = Place.excerpt(text) + (line == 0 ? "" : " on line " + line);
        }
    }

    /** What the value means in this column; null if nothing. Fails where the column leaves that open. */
    @Nullable
    String resolve(Readings<C> readings, String text, long line) {
        learn(readings, text, line);
        if (choice == null && readings.isAmbiguous()) {
            site.lookahead().search(this::isSettled);
            if (choice == null) {
                throw unclear(
                        line,
                        Place.excerpt(text) + " may be " + readings.underFirst() + " or " + readings.underSecond()
                                + ", and no other value shows " + subject);
            }
        }
        String meaning = choice == null ? readings.any() : readings.under(choice);
        if (meaning == null && readings.any() != null && !given) {
            throw unclear(line, Place.excerpt(text) + " and " + evidence + " disagree about " + subject);
        }
        return meaning;
    }

    private Failure unclear(long line, String problem) {
        return Failure.input(site.describe(line) + ": " + problem, "Say which is meant with " + options + ".");
    }
}
