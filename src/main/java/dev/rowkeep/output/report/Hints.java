package dev.rowkeep.output.report;

/**
 * What the text report may suggest after conflicts.
 *
 * @param afterRefusal advice for when nothing was written; empty for none
 * @param rejects a sentence on where the conflicting rows went, or how to get them; empty for none
 */
public record Hints(String afterRefusal, String rejects) {
    public static final Hints NONE = new Hints("", "");
}
