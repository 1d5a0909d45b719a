package io.gptree.format.internal;

import io.gptree.format.NotAnIndexException;
import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.column.FieldIndex;
import io.gptree.format.internal.column.FieldTypes;
import io.gptree.format.internal.column.Keys;
import io.gptree.format.internal.column.PropertyColumns;
import io.gptree.format.internal.column.PropertyRows;
import io.gptree.format.internal.column.PropertyStore;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Vertices;
import io.gptree.format.internal.storage.MappedFile;
import io.gptree.format.internal.storage.Mappings;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.tree.Histogram;
import io.gptree.format.internal.tree.Owners;
import io.gptree.format.internal.tree.Tree;
import io.gptree.format.value.Numeral;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** An open index: its sections, mapped. Opening checks the header, the section table and the sections' lengths. */
public final class IndexFile implements AutoCloseable {
    private static final AtomicLong OPENED = new AtomicLong();

    /** Tells this from every other file that the JVM has opened, for caches that must not hold it. */
    public final long serial = OPENED.incrementAndGet();

    public final Header header;
    public final Summary summary;
    public final Tree tree;
    /** Null if the file tells of none. */
    public final @Nullable Owners owners;

    public final Vertices vertices;
    public final Parts parts;
    public final Features features;

    /** Null unless the file is one. */
    public final @Nullable Patch patch;

    private final AtomicInteger users = new AtomicInteger(1);
    private final Mappings mappings;
    private final Map<Section, Region> sections = new EnumMap<>(Section.class);
    private final List<Region> bySlot = new ArrayList<>();
    private final MappedFile mapped;
    private volatile @Nullable PropertyStore properties;
    private volatile @Nullable Metadata metadata;
    private volatile @Nullable List<FieldIndex> fieldIndexes;

    public static IndexFile open(Path path) throws IOException {
        return open(path, MappedFile.DEFAULT_CHUNK_SHIFT);
    }

    /** Opens with chunks of 2^chunkShift bytes. Tests use tiny ones. */
    public static IndexFile open(Path path, int chunkShift) throws IOException {
        if (Files.isDirectory(path)) {
            throw new NotAnIndexException(path + " is a folder, not a GP-Tree index");
        }
        Mappings mappings = Mappings.create();
        // The mappings outlive the channel, so an interrupt, which closes channels, cannot hurt an open index.
        try (FileChannel channel = FileChannel.open(path)) {
            return new IndexFile(path.toString(), channel, mappings, chunkShift);
        } catch (IOException | RuntimeException e) {
            mappings.close();
            throw e;
        }
    }

    private IndexFile(String name, FileChannel channel, Mappings mappings, int chunkShift) throws IOException {
        this.mappings = mappings;
        header = Header.read(channel, name);
        mapped = new MappedFile(name, channel, 0, header.fileLength(), mappings, chunkShift);
        for (Header.Slot slot : header.slots()) {
            add(slot, mapped.region(slot.label(), slot.offset(), slot.length()));
        }
        int version = header.version();
        for (Section section : Section.values()) {
            if (section.isInEveryFile(version) && !sections.containsKey(section)) {
                throw Header.corrupt(name, Header.bytes(0), "section " + section.label() + " is missing");
            }
        }
        summary = Summary.read(section(Section.SUMMARY));
        if (version == 1) {
            vertices = Vertices.readVersion1(section(Section.VERTICES), summary.decimals());
            parts = Parts.readVersion1(
                    section(Section.PARTS), section(Section.HOLES), section(Section.IDS), vertices.count());
            features = Features.readVersion1(section(Section.FEATURES), section(Section.SHAPES), parts);
        } else {
            vertices = Vertices.read(section(Section.VERTICES), summary.decimals(), isCompact());
            parts = Parts.read(section(Section.PARTS), section(Section.HOLES), section(Section.IDS), vertices.count());
            features =
                    Features.read(section(Section.FEATURES), section(Section.SHAPES), parts, summary.emptyFeatures());
        }
        owners = version > 1 && section(Section.OWNERS).length() > 0 ? new Owners(section(Section.OWNERS)) : null;
        tree = new Tree(
                section(Section.SUB_ROOTS), section(Section.NODES), section(Section.LISTS), parts.count(), version);
        patch = sections.containsKey(Section.PATCH) ? new Patch(section(Section.PATCH)) : null;
    }

    private void add(Header.Slot slot, Region region) {
        bySlot.add(region);
        Section section = Section.ofType(slot.type(), header.version());
        if (section == null) {
            return;
        }
        if (sections.put(section, region) != null || slot.length() % section.recordBytes(header.version()) != 0) {
            throw region.corrupt(0, "the section is repeated, or ends inside a record");
        }
        if (section == Section.SUMMARY || section == Section.SUB_ROOTS) {
            verifyChecksum(slot, region);
        }
    }

    /** That of the header, which covers those of the sections. */
    public int checksum() {
        return mapped.region("header", 0, Header.bytes(0)).getInt(Header.CHECKSUM_OFFSET);
    }

    /** Whether two files have the same bytes, as far as checksums tell. */
    public boolean isSameAs(IndexFile other) {
        return header.fileLength() == other.header.fileLength() && checksum() == other.checksum();
    }

    public Region bytes() {
        return mapped.region("file", 0, header.fileLength());
    }

    /** In a file with keys, the least id above all that any key has had here. */
    public long nextId() {
        Region stored = sections.get(Section.NEXT_ID);
        long next = features.count() == 0 ? 0 : features.idAt(features.count() - 1) + 1;
        return stored == null ? next : Math.max(next, stored.getLong(0));
    }

    /** For one more user, who closes it too. */
    IndexFile share() {
        users.incrementAndGet();
        return this;
    }

    /** Whether each part is a feature, whose row is its ordinal. */
    public boolean rowsAreOrdinals() {
        return header.version() > 1 && !summary.has(Summary.HAS_SHARED_IDS);
    }

    public boolean isCompact() {
        return header.version() > 1 && summary.has(Summary.COMPACT);
    }

    /** Made on first use, so that a service that reads none loads none of their classes. */
    public PropertyStore properties() {
        PropertyStore known = properties;
        if (known == null) {
            Region index = section(Section.PROPERTY_INDEX);
            Region values = section(Section.PROPERTIES);
            known = header.version() == 1
                    ? new PropertyRows(index, values, features)
                    : new PropertyColumns(
                            section(Section.DICTIONARY),
                            index,
                            values,
                            section(Section.RARE_PROPERTIES),
                            new FieldTypes(section(Section.TYPES)),
                            parts);
            properties = known;
        }
        return known;
    }

    /** Null unless the features are known by texts. */
    public @Nullable Keys keys() {
        int field = header.version() == 1 ? FieldTypes.NONE : new FieldTypes(section(Section.TYPES)).keyField();
        return field == FieldTypes.NONE ? null : new Keys(section(Section.KEYS), features, properties(), field);
    }

    /** A feature's key, or in a file that has none its id's digits. */
    public String keyOf(long id, long row) {
        Keys keys = keys();
        return keys == null ? Long.toString(id) : keys.ofRow(row);
    }

    public OptionalLong idOf(String key) {
        Keys keys = keys();
        Numeral digits = new Numeral();
        if (keys != null) {
            long id = keys.find(key);
            return id < 0 ? OptionalLong.empty() : OptionalLong.of(id);
        }
        boolean found = digits.parse(key) && digits.isInteger() && features.find(digits.integer()) >= 0;
        return found ? OptionalLong.of(digits.integer()) : OptionalLong.empty();
    }

    public Region section(Section section) {
        return Objects.requireNonNull(sections.get(section));
    }

    /** Read on first use, so that opening does not depend on the number of fields. */
    public Metadata metadata() {
        Metadata known = metadata;
        if (known == null) {
            known = Metadata.read(section(Section.METADATA));
            metadata = known;
        }
        return known;
    }

    /** Read on first use. */
    public List<FieldIndex> fieldIndexes() {
        List<FieldIndex> known = fieldIndexes;
        if (known == null) {
            Region region = sections.get(Section.INDEXED_FIELDS);
            known = region == null ? List.of() : FieldIndex.readAll(region);
            fieldIndexes = known;
        }
        return known;
    }

    /** Their names, in the order of the fields. */
    public List<String> indexedFields() {
        List<String> fields = metadata().fields();
        return fieldIndexes().stream()
                .mapToInt(index -> index.field)
                .filter(field -> field < fields.size())
                .sorted()
                .mapToObj(fields::get)
                .toList();
    }

    public Histogram histogram() {
        return new Histogram(section(Section.HISTOGRAM), header.version());
    }

    public void preload() {
        mapped.preload();
    }

    /** Checks every byte after the header: each section against its checksum, and the padding against zero. */
    public void verifyChecksums() {
        Region whole = mapped.region("padding", 0, header.fileLength());
        long end = Header.bytes(bySlot.size());
        for (int i = 0; i < bySlot.size(); i++) {
            Header.Slot slot = header.slots().get(i);
            for (; end < slot.offset(); end++) {
                if (whole.getByte(end) != 0) {
                    throw whole.corrupt(end, "the byte is not zero");
                }
            }
            verifyChecksum(slot, bySlot.get(i));
            end += slot.length();
        }
    }

    private static void verifyChecksum(Header.Slot slot, Region region) {
        int found = region.checksum();
        if (found != slot.checksum()) {
            throw region.corrupt(
                    0,
                    String.format(
                            Locale.ROOT,
                            "the checksum of its %d bytes, from byte %d of the file, is %08x, not %08x",
                            slot.length(),
                            slot.offset(),
                            found,
                            slot.checksum()));
        }
    }

    /** Releases the mappings, if this was its last user. Nothing may read the file during or after that. */
    @Override
    public void close() {
        if (users.decrementAndGet() == 0) {
            mappings.close();
        }
    }
}
