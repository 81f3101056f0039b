package dev.rowkeep.input.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.rowkeep.failure.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.UnicodePathExtraField;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A ZIP archive, whose members are unpacked as they are read and checked against its directory. */
public final class ZipArchive implements AutoCloseable {
    /** A member may expand to this many bytes, or to {@link #MOST_EXPANSION} times its packed size if that is more. */
    private static final long FREE_SIZE = 50_000_000;

    private static final int MOST_EXPANSION = 200;
    private static final int MOST_LISTED = 20;
    private static final Pattern LITTER = Pattern.compile("(?i)(.*/)?(__MACOSX/.*|\\.[^/]*|thumbs\\.db|desktop\\.ini)");
    private static final Pattern DOCUMENTATION = Pattern.compile(
            "(?i)(.*/)?((read_?me|licen[cs]e|copying|notice)(\\.txt)?|[^/]*\\.(md|pdf|html?|docx?|rtf|png|jpe?g|gif))");

    private final String name;
    private final ZipFile zip;
    private final long size;
    private final Map<String, ZipArchiveEntry> members = new LinkedHashMap<>();

    ZipArchive(String name, Bytes bytes) {
        this.name = name;
        try {
            size = bytes.size();
            zip = ZipFile.builder()
                    .setSeekableByteChannel(new BytesChannel(bytes))
                    .setIgnoreLocalFileHeader(true)
                    .get();
        } catch (IOException error) {
            throw Failure.input(
                            name + " is a ZIP archive or workbook that is cut off or damaged",
                            "Copy or download it again, or export the table as CSV.")
                    .causedBy(error);
        }
        for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
            String path = pathOf(entry);
            if (!path.endsWith("/") && members.put(path, entry) != null) {
                throw Failure.input(name + " holds two files named " + path, "Unpack the one that is meant.");
            }
        }
    }

    /** The member with this path, in any letter case if there is no exact match. */
    public Optional<String> find(String path) {
        return members.containsKey(path)
                ? Optional.of(path)
                : members.keySet().stream().filter(path::equalsIgnoreCase).findFirst();
    }

    List<String> members() {
        return List.copyOf(members.keySet());
    }

    /** Starts a pass over a member. */
    public ByteStream open(String member) {
        ZipArchiveEntry entry = requireNonNull(members.get(member));
        if (entry.getGeneralPurposeBit().usesEncryption()) {
            throw Failure.input(
                    member + " in " + name + " is encrypted", "Unpack it with its password, and read that file.");
        }
        if (entry.getSize() > Math.max(FREE_SIZE, MOST_EXPANSION * Math.min(size, entry.getCompressedSize()))) {
            throw Failure.input(
                    member + " in " + name + " expands to " + entry.getSize() / 1_000_000 + " MB, past the limit of "
                            + MOST_EXPANSION + " times its packed size",
                    "If you trust it, unpack it or save it as CSV, and read that file.");
        }
        try {
            return new MemberStream(member, entry, zip.getInputStream(entry));
        } catch (IOException | NoClassDefFoundError error) {
            // The library has xz and zstd only through further libraries.
            throw Failure.input(
                            member + " in " + name + " is damaged, or packed by an unusual method",
                            "Unpack it first, or pipe it in.")
                    .causedBy(error);
        }
    }

    /** The failure for a member that cannot be read to its end. */
    public Failure damaged(String member, String reason) {
        return Failure.input(member + " in " + name + " is damaged: " + reason, "Copy or download the file again.");
    }

    @Override
    public void close() {
        ZipFile.closeQuietly(zip);
    }

    /** Whether it is an Office Open XML workbook. Fails if it is a document of another kind. */
    boolean isWorkbook() {
        if (find("mimetype").isPresent() && find("content.xml").isPresent()) {
            throw otherDocument("an OpenDocument file (.ods)");
        }
        if (find("xl/workbook.bin").isPresent()) {
            throw otherDocument("a binary Excel workbook (.xlsb)");
        }
        if (find("Index/Document.iwa").isPresent()) {
            throw otherDocument("an Apple Numbers or Pages document");
        }
        if (find("word/document.xml").isPresent()
                || find("ppt/presentation.xml").isPresent()) {
            throw otherDocument("a Word or PowerPoint document");
        }
        return find("xl/workbook.xml").isPresent()
                || (find("[Content_Types].xml").isPresent()
                        && find("_rels/.rels").isPresent());
    }

    /** The member that the user named, by its path or its last part; without a name, the only data file. */
    String choose(@Nullable String wanted) {
        List<String> files = members.keySet().stream()
                .filter(LITTER.asMatchPredicate().negate())
                .toList();
        if (wanted != null && find(wanted).isPresent()) {
            return find(wanted).orElseThrow();
        }
        List<String> candidates = files.stream()
                .filter(file -> wanted == null
                        ? files.size() == 1 || !DOCUMENTATION.matcher(file).matches()
                        : file.substring(file.lastIndexOf('/') + 1).equalsIgnoreCase(wanted))
                .toList();
        if (candidates.size() == 1) {
            return candidates.get(0);
        }
        if (files.isEmpty()) {
            throw Failure.input(name + " is an empty ZIP archive", "Check the program that wrote it.");
        }
        List<String> choices = candidates.isEmpty() ? files : candidates;
        String advice = "Choose one with --member:"
                + choices.stream().limit(MOST_LISTED).map(file -> "\n  " + file).collect(joining())
                + (choices.size() > MOST_LISTED ? "\n  and " + (choices.size() - MOST_LISTED) + " more" : "");
        throw wanted != null && candidates.isEmpty()
                ? Failure.input(name + " holds no file named " + wanted, advice)
                : Failure.input(name + " holds " + choices.size() + " files", advice);
    }

    /** Windows writes names in code page 437, and some programs add a Unicode field. Unix writes UTF-8, often unmarked. */
    private static String pathOf(ZipArchiveEntry entry) {
        byte[] bytes = entry.getRawName();
        CRC32 checksum = new CRC32();
        checksum.update(bytes);
        // A program that renames a member may leave the field of the old name behind.
        if (entry.getExtraField(UnicodePathExtraField.UPATH_ID) instanceof UnicodePathExtraField field
                && field.getNameCRC32() == checksum.getValue()
                && field.getUnicodeName().length > 0) {
            bytes = field.getUnicodeName();
        }
        String utf8 = new String(bytes, UTF_8);
        String path = Arrays.equals(utf8.getBytes(UTF_8), bytes) ? utf8 : new String(bytes, Charset.forName("IBM437"));
        return path.replace('\\', '/').replaceFirst("^/", "");
    }

    private Failure otherDocument(String kind) {
        return Failure.input(
                name + " is " + kind + ", which rowkeep cannot read",
                "Save the table as .xlsx or CSV, and read that file.");
    }

    /** Holds a member to the size and checksum in the directory, which the library does not do. */
    private final class MemberStream extends ByteStream {
        private final String member;
        private final ZipArchiveEntry entry;
        private final InputStream content;
        private final CRC32 checksum = new CRC32();
        private volatile long position;

        MemberStream(String member, ZipArchiveEntry entry, InputStream content) {
            this.member = member;
            this.entry = entry;
            this.content = content;
        }

        @Override
        public int read(byte[] into, int offset, int length) {
            int count;
            try {
                count = content.read(into, offset, length);
            } catch (IOException | IllegalArgumentException error) {
                throw damaged(member, "it cannot be unpacked").causedBy(error);
            }
            long end = position + Math.max(0, count);
            position = end;
            checksum.update(into, offset, Math.max(0, count));
            if (end > entry.getSize() || (count < 0 && end < entry.getSize())) {
                throw damaged(member, "its size is not what the archive says");
            }
            if (end == entry.getSize() && checksum.getValue() != entry.getCrc()) {
                throw damaged(member, "its checksum is wrong");
            }
            return count;
        }

        @Override
        public double fractionRead() {
            return (double) position / Math.max(1, entry.getSize());
        }
    }

    /** Lets the ZIP library seek in a file or in the copy of a pipe. The bytes stay open when it is closed. */
    private static final class BytesChannel implements SeekableByteChannel {
        private final Bytes bytes;
        private long position;

        BytesChannel(Bytes bytes) {
            this.bytes = bytes;
        }

        @Override
        public int read(ByteBuffer into) throws IOException {
            int count = bytes.read(into, position);
            position += Math.max(0, count);
            return count;
        }

        @Override
        public long position() {
            return position;
        }

        @Override
        public SeekableByteChannel position(long newPosition) throws IOException {
            if (newPosition < 0) {
                throw new IOException("an offset lies before the start");
            }
            position = newPosition;
            return this;
        }

        @Override
        public long size() throws IOException {
            return bytes.size();
        }

        @Override
        public int write(ByteBuffer from) {
            throw new NonWritableChannelException();
        }

        @Override
        public SeekableByteChannel truncate(long size) {
            throw new NonWritableChannelException();
        }

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public void close() {
            // The ByteSource owns the file.
        }
    }
}
