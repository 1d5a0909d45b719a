package io.gptree.writer.internal.column;

import io.gptree.format.internal.Metadata;
import io.gptree.format.internal.column.FieldIndex;
import io.gptree.format.internal.column.PropertyCursor;
import io.gptree.format.internal.column.Scalar;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.tree.Marks;
import io.gptree.format.internal.tree.Tree;
import io.gptree.writer.internal.sort.ExternalSorter;
import io.gptree.writer.internal.stage.FeatureStage;
import io.gptree.writer.internal.workspace.Output;
import io.gptree.writer.internal.workspace.SpillingLongs;
import io.gptree.writer.internal.workspace.TempFile;
import io.gptree.writer.internal.workspace.Workspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/**
 * Writes the {@link FieldIndex} of each indexed field. A walk of the finished tree gives the marks in order, and a stable
 * sort by value groups them by category. A record's sort category is its value's prefix and handle, and its payload the mark.
 */
public final class IndexedFieldsSection {
    private static final int REPORT_MASK = 0xFFFF;
    private static final int KNOWN_BITS = 14;

    private final Workspace workspace;
    private final Parts parts;
    private final PropertySections.Stored stored;
    private final Tree tree;
    private final Output out;
    private final long start;
    private final PropertyCursor cursor;
    private int field;
    private final Scalar value = new Scalar();
    private final Scalar other = new Scalar();

    public IndexedFieldsSection(
            Workspace workspace, Parts parts, PropertySections.Stored stored, Tree tree, Output out) {
        this.workspace = workspace;
        this.parts = parts;
        this.stored = stored;
        this.cursor = stored.properties().cursor();
        this.tree = tree;
        this.out = out;
        this.start = out.position();
    }

    /** Ascending. A file with no features has no fields, and so none that could be misspelt. */
    public static int[] numbersOf(List<String> names, FeatureStage stage) {
        List<String> fields = stage.properties.fields();
        for (String name : names) {
            if (Metadata.find(name, fields) < 0 && stage.featureCount > 0) {
                throw new IllegalArgumentException(
                        "cannot index the field '" + name + "', which no feature has; the fields are " + fields);
            }
        }
        return names.stream()
                .mapToInt(name -> Metadata.find(name, fields))
                .filter(field -> field >= 0)
                .distinct()
                .sorted()
                .toArray();
    }

    public void write(int[] fields) throws IOException {
        ByteBuffer records =
                ByteBuffer.allocate(fields.length * FieldIndex.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        long memory = workspace.options.memory();
        for (int number : fields) {
            field = number;
            try (ExternalSorter byValue = new ExternalSorter(workspace, memory / 2, this::compare);
                    SpillingLongs ranks = new SpillingLongs(workspace, memory / 8);
                    TempFile categories = workspace.createFile()) {
                stage(byValue);
                new Field(categories, ranks).write(byValue, records);
            } catch (UncheckedIOException e) {
                throw e.getCause();
            }
        }
        out.put(records.array(), records.arrayOffset(), records.position());
        out.putLong(fields.length);
    }

    private void stage(ExternalSorter byValue) throws IOException {
        // Equal values that go by one handle are sorted without being read.
        long[] known = new long[1 << KNOWN_BITS];
        Arrays.fill(known, PropertyCursor.ABSENT);
        Marks.forEach(tree, (ordinal, mark) -> {
            if (mark == Marks.ofHome(ordinal) && (ordinal & REPORT_MASK) == 0) {
                workspace.report("indexing fields", ordinal, parts.count());
            }
            long at = cursor.moveTo(stored.features().rowOf(ordinal), field).handle();
            int slot = (int) (read(at, value).hash() >>> -KNOWN_BITS);
            if (value.kind() == Scalar.Kind.NULL) {
                at = PropertyCursor.ABSENT;
            } else if (value.compareCategories(read(known[slot], other)) == 0) {
                at = known[slot];
            } else {
                known[slot] = at;
            }
            byValue.begin(value.categoryPrefix(), at);
            byValue.reserve(Long.BYTES).putLong(mark);
            try {
                byValue.end();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private Scalar read(long handle, Scalar into) {
        return cursor.moveToHandle(handle, field).read(into);
    }

    private int compare(long prefix, long at, long otherPrefix, long otherAt) {
        if (prefix != otherPrefix || at == otherAt) {
            return Long.compare(prefix, otherPrefix);
        }
        return read(at, value).compareCategories(read(otherAt, other));
    }

    /** Pads to a multiple of 8, and returns the offset within the section. */
    private long align() throws IOException {
        while (out.position() % Long.BYTES != 0) {
            out.reserve(1).put((byte) 0);
        }
        return out.position() - start;
    }

    private final class Field implements ExternalSorter.Visitor {
        private final TempFile categories;
        private final SpillingLongs ranks;
        private final int[] kindEnds = new int[Scalar.Kind.values().length];
        private int categoryCount;
        private long markCount;
        private long lastPrefix;
        private long lastValue;
        private long lastMark;

        Field(TempFile categories, SpillingLongs ranks) {
            this.categories = categories;
            this.ranks = ranks;
        }

        void write(ExternalSorter byValue, ByteBuffer records) throws IOException {
            long marksAt = align();
            byValue.drain(this);
            categories
                    .reserve(FieldIndex.CATEGORY_BYTES)
                    .putLong(PropertyCursor.ABSENT)
                    .putLong(markCount);
            long categoriesAt = align();
            out.copy(categories.map(0), 0, categories.position());
            long ranksAt = align();
            int width = FieldIndex.rankBytes(categoryCount);
            for (int ordinal = 0; ordinal < parts.count(); ordinal++) {
                ByteBuffer room = out.reserve(Integer.BYTES);
                room.putInt(room.position(), (int) ranks.get(ordinal)).position(room.position() + width);
            }
            align();
            FieldIndex.write(records, field, marksAt, categoriesAt, ranksAt, kindEnds);
        }

        @Override
        public void visit(long prefix, long at, Region runs, long payload) throws IOException {
            long mark = runs.getLong(payload);
            if (categoryCount == 0 || compare(prefix, at, lastPrefix, lastValue) != 0) {
                categories.reserve(FieldIndex.CATEGORY_BYTES).putLong(at).putLong(markCount);
                Arrays.fill(kindEnds, read(at, value).kind().code, kindEnds.length, ++categoryCount);
            } else if (mark == lastMark) {
                return;
            }
            out.putInt((int) mark);
            markCount++;
            if (mark % 2 == 1) {
                ranks.set(Marks.ordinalAt(mark), categoryCount - 1L);
            }
            lastPrefix = prefix;
            lastValue = at;
            lastMark = mark;
        }
    }
}
