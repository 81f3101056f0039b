package dev.rowkeep.input.xlsx;

import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.text.ZipArchive;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** The parts of a workbook that all its sheets share. */
final class Workbook implements AutoCloseable {
    private final ZipArchive archive;
    private final LongConsumer doubtfulZero;
    private final List<Sheet> sheets = new ArrayList<>();
    private final SharedStrings strings = new SharedStrings();
    private List<CellFormat> formats = List.of();
    private DateSystem dates = DateSystem.EXCEL_1900;
    private boolean uncalculated;

    /** A worksheet. Chart sheets have no cells, and are not listed. */
    record Sheet(String name, String path) {}

    /** @param type the last word of the relationship's type, which is the same in transitional and strict files */
    private record Relationship(String id, String type, String path) {}

    /** @param doubtfulZero told once of a row in which a formula's stored 0 may be only a placeholder */
    Workbook(ZipArchive archive, LongConsumer doubtfulZero) {
        this.doubtfulZero = doubtfulZero;
        this.archive = archive;
    }

    /** Reads everything but the sheets' cells. */
    void load() {
        String path = findPart(relationships(""), "officeDocument", "xl/workbook.xml")
                .orElseThrow(() -> archive.damaged("xl/workbook.xml", "it is missing"));
        List<Relationship> parts = relationships(path);
        XmlPart workbook = new XmlPart(archive, path);
        while (workbook.nextInside(0)) {
            if (workbook.is("fileVersion") && workbook.attribute("appName").equals("Calc")) {
                dates = DateSystem.LIBREOFFICE_1900;
            } else if (workbook.is("workbookPr")
                    && workbook.attribute("date1904").matches("1|true")) {
                dates = DateSystem.FROM_1904;
            } else if (workbook.is("calcPr")) {
                uncalculated = workbook.attribute("fullCalcOnLoad").matches("1|true");
            } else if (workbook.is("sheet")) {
                addSheet(workbook, parts);
            }
        }
        formats = findPart(parts, "styles", "xl/styles.xml")
                .map(part -> CellFormat.readAll(new XmlPart(archive, part)))
                .orElse(List.of());
        findPart(parts, "sharedStrings", "xl/sharedStrings.xml")
                .ifPresent(part -> strings.addAll(new XmlPart(archive, part)));
    }

    List<Sheet> sheets() {
        return sheets;
    }

    XmlPart open(Sheet sheet) {
        return new XmlPart(archive, sheet.path());
    }

    SharedStrings strings() {
        return strings;
    }

    CellFormat format(int index) {
        return index < formats.size() ? formats.get(index) : CellFormat.GENERAL;
    }

    DateSystem dates() {
        return dates;
    }

    MergedCells mergedCells(Sheet sheet) {
        return MergedCells.read(archive, sheet.path());
    }

    /** Libraries that cannot calculate store 0 for every formula, and ask the spreadsheet to calculate on opening. */
    void foundZeroResult(long line) {
        if (uncalculated) {
            uncalculated = false;
            doubtfulZero.accept(line);
        }
    }

    @Override
    public void close() {
        strings.close();
    }

    private void addSheet(XmlPart entry, List<Relationship> parts) {
        String name = XmlPart.unescaped(entry.attribute("name"));
        String id = entry.attribute("id");
        if (id.isEmpty()) {
            return; // Excel lists old macro modules as sheets without a part.
        }
        Supplier<Failure> missing = () -> entry.damaged("the sheet " + name + " is missing");
        Relationship part = parts.stream()
                .filter(candidate -> candidate.id().equals(id))
                .findFirst()
                .orElseThrow(missing);
        if (part.type().equals("worksheet")) {
            sheets.add(new Sheet(name, archive.find(part.path()).orElseThrow(missing)));
        }
    }

    private Optional<String> findPart(List<Relationship> parts, String type, String usualPath) {
        return parts.stream()
                .filter(part -> part.type().equals(type))
                .findFirst()
                .flatMap(part -> archive.find(part.path()))
                .or(() -> archive.find(usualPath));
    }

    /** The parts to which a part refers; for "", those of the whole file. */
    private List<Relationship> relationships(String owner) {
        String folder = owner.substring(0, owner.lastIndexOf('/') + 1);
        List<Relationship> found = new ArrayList<>();
        archive.find(folder + "_rels/" + owner.substring(folder.length()) + ".rels")
                .ifPresent(path -> {
                    XmlPart list = new XmlPart(archive, path);
                    while (list.find("Relationship")) {
                        String type = list.attribute("Type");
                        found.add(new Relationship(
                                list.attribute("Id"),
                                type.substring(type.lastIndexOf('/') + 1),
                                resolve(folder, list.attribute("Target"))));
                    }
                });
        return found;
    }

    private static String resolve(String folder, String target) {
        String slashed = target.replace('\\', '/');
        Deque<String> steps = new ArrayDeque<>();
        for (String step : (slashed.startsWith("/") ? slashed : folder + slashed).split("/", -1)) {
            if (step.equals("..")) {
                steps.pollLast();
            } else if (!step.isEmpty() && !step.equals(".")) {
                steps.add(step);
            }
        }
        return String.join("/", steps);
    }
}
