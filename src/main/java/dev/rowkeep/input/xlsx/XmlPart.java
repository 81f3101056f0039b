package dev.rowkeep.input.xlsx;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import dev.rowkeep.failure.Failure;
import dev.rowkeep.input.Limits;
import dev.rowkeep.input.Place;
import dev.rowkeep.input.text.ByteStream;
import dev.rowkeep.input.text.ZipArchive;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.codehaus.stax2.XMLInputFactory2;

/** One pass over an XML file of a workbook. Elements go by their local names, so that any namespace prefix works. */
final class XmlPart {
    /** XML cannot hold control characters, so workbooks write them like _x000D_. */
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    private static final int DEEPEST_NESTING = 100;

    private final ZipArchive archive;
    private final String path;
    private final ByteStream bytes;
    private final XMLStreamReader xml;
    private int depth;

    XmlPart(ZipArchive archive, String path) {
        this.archive = archive;
        this.path = path;
        bytes = archive.open(path);
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
        try {
            xml = factory.createXMLStreamReader(bytes);
        } catch (XMLStreamException error) {
            throw notXml(error);
        }
    }

    /** The number of elements that are open, counting the current one. */
    int depth() {
        return depth;
    }

    /** Moves to the next start tag inside the element that is open at this depth; 0 is the document. False at its end. */
    boolean nextInside(int parentDepth) {
        while (depth >= parentDepth) {
            int event = advance();
            if (event == XMLStreamConstants.START_ELEMENT) {
                return true;
            }
            if (event == XMLStreamConstants.END_DOCUMENT) {
                return false;
            }
        }
        return false;
    }

    /** As {@link #nextInside}, but of the two forms in an mc:AlternateContent it gives only the standard one. */
    boolean nextStandard(int parentDepth) {
        while (nextInside(parentDepth)) {
            if (!is("Choice")) {
                return true;
            }
            text();
        }
        return false;
    }

    /** Moves to the next element of this name. False at the end of the document. */
    boolean find(String name) {
        while (nextInside(0)) {
            if (is(name)) {
                return true;
            }
        }
        return false;
    }

    boolean is(String name) {
        return xml.getLocalName().equals(name);
    }

    /** An attribute of the current element; empty if it is absent. */
    String attribute(String name) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (xml.getAttributeLocalName(i).equals(name)) {
                return xml.getAttributeValue(i);
            }
        }
        return "";
    }

    /** Reads the current element to its end, and gives all text in it. */
    String text() {
        int own = depth;
        String first = "";
        StringBuilder joined = null;
        while (depth >= own) {
            int event = advance();
            if (event == XMLStreamConstants.CHARACTERS
                    || event == XMLStreamConstants.CDATA
                    || event == XMLStreamConstants.SPACE) {
                requireShort(xml.getTextLength() + (joined == null ? 0L : joined.length()));
                if (first.isEmpty()) {
                    first = xml.getText();
                } else {
                    joined = (joined == null ? new StringBuilder(first) : joined).append(xml.getText());
                }
            }
        }
        return joined == null ? first : joined.toString();
    }

    /** Reads a string element to its end: its runs of text joined, without the phonetic guides that Japanese Excel adds. */
    String richText() {
        int own = depth;
        StringBuilder text = new StringBuilder();
        while (nextStandard(own)) {
            if (is("t")) {
                requireShort(text.append(text()).length());
            } else if (is("rPh")) {
                text();
            }
        }
        return unescaped(text.toString());
    }

    static String unescaped(String text) {
        return !text.contains("_x")
                ? text
                : ESCAPE.matcher(text)
                        .replaceAll(escape ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16))));
    }

    /** A whole number that the format requires here. */
    int integer(String text) {
        try {
            return Math.toIntExact(Integer.toUnsignedLong(Integer.parseUnsignedInt(text.strip())));
        } catch (NumberFormatException | ArithmeticException error) {
            throw damaged(Place.excerpt(text) + " stands where a number belongs")
                    .causedBy(error);
        }
    }

    Failure damaged(String reason) {
        return archive.damaged(path, reason);
    }

    double fractionRead() {
        return bytes.fractionRead();
    }

    private void requireShort(long length) {
        if (length > Limits.ROW_LENGTH) {
            throw Limits.rowTooLong(new Place(path, 0));
        }
    }

    private int advance() {
        try {
            int event = xml.hasNext() ? xml.next() : XMLStreamConstants.END_DOCUMENT;
            if (event == XMLStreamConstants.DTD) {
                throw damaged("it declares a document type, which no spreadsheet does; entities are never resolved");
            }
            depth += event == XMLStreamConstants.START_ELEMENT ? 1 : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
            if (depth > DEEPEST_NESTING) {
                throw damaged("its elements are nested past the limit of " + DEEPEST_NESTING);
            }
            return event;
        } catch (XMLStreamException error) {
            throw notXml(error);
        }
    }

    private Failure notXml(XMLStreamException error) {
        return damaged(String.valueOf(error.getMessage()).lines().findFirst().orElse("it is not XML"))
                .causedBy(error);
    }
}
