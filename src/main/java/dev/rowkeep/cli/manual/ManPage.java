package dev.rowkeep.cli.manual;

import dev.rowkeep.cli.Commands;
import dev.rowkeep.cli.Help;
import dev.rowkeep.cli.option.ExitStatus;
import java.util.Arrays;
import java.util.Locale;

/** One command's help as a page for {@code man}. */
final class ManPage {
    private final StringBuilder page = new StringBuilder();

    private ManPage() {}

    static String of(String name, Help help) {
        return new ManPage().write(name, help);
    }

    private String write(String name, Help help) {
        request(".TH " + name.toUpperCase(Locale.ROOT) + " 1 \"\" \"rowkeep " + Commands.version() + "\"\n.nh\n.ad l");
        heading("Name");
        request(escape(name + " - " + help.paragraphs().get(0)));
        heading("Synopsis");
        text(help.synopsis());
        heading("Description");
        for (String paragraph : help.paragraphs()) {
            request(".PP");
            text(paragraph);
        }
        for (Help.Section section : help.sections()) {
            heading(section.title());
            section.items().forEach(item -> item(item.term(), item.meaning()));
        }
        heading("Examples");
        request(".nf");
        help.examples().forEach(this::text);
        request(".fi");
        heading("Exit status");
        Arrays.stream(ExitStatus.values()).forEach(status -> item(Integer.toString(status.code()), status.meaning()));
        return page.toString();
    }

    private void heading(String title) {
        request(".SH " + title.toUpperCase(Locale.ROOT));
    }

    private void item(String term, String meaning) {
        request(".TP\n\\fB" + escape(term) + "\\fR");
        text(meaning);
    }

    private void request(String roff) {
        page.append(roff).append('\n');
    }

    /** The zero-width character keeps a leading dot from being read as a request. */
    private void text(String text) {
        request("\\&" + escape(text));
    }

    private static String escape(String text) {
        return text.replace("\\", "\\e")
                .replace("-", "\\-")
                .replace("'", "\\(aq")
                .replace("`", "\\(ga");
    }
}
