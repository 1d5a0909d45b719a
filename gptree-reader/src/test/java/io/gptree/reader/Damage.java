package io.gptree.reader;

import static io.gptree.reader.Fixtures.point;
import static io.gptree.reader.Fixtures.wkt;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.FieldType;
import io.gptree.format.IndexFormatException;
import io.gptree.writer.WriterOptions;
import io.gptree.writer.internal.IndexBuilder;
import io.gptree.writer.internal.workspace.Settings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.locationtech.jts.geom.Geometry;

/** Ways to damage a file, and to use one that may be damaged. */
final class Damage {
    private static final List<Geometry> QUERIES = List.of(
            point(2, 2),
            Fixtures.box(-50, -50, 50, 50),
            wkt("POLYGON((1 1,9 2,5 9,1 1))"),
            wkt("LINESTRING(1 1,2 2.5)"));

    private Damage() {}

    /** Uses every part of the API. Only our own exceptions may come out. */
    static void exercise(Path file) throws IOException {
        try (GpTree index = GpTree.open(file)) {
            for (Geometry query : QUERIES) {
                for (Relation relation : Relation.values()) {
                    attempt(() -> index.range(query, relation));
                }
                attempt(() -> index.withinDistance(query, 1.5));
                attempt(() -> index.nearest(query, 4));
                attempt(() -> index.snap(Query.nearest(query, 4)));
                attempt(() -> filtered(index, query));
                attempt(() -> read(index, index.features(Query.range(query, Relation.INTERSECTS))));
            }
            attempt(() -> inMetres(index));
            attempt(() -> read(index, index.allFeatures(null)));
            attempt(() -> index.idOf("way/7"));
            attempt(() -> index.join(index, Relation.INTERSECTS).count());
            attempt(() -> index.forEachId(id -> {
                // A damaged look-up may list an id that it cannot then find.
                return !index.hasId(id)
                        || (index.key(id) != null
                                && index.fields().stream()
                                        .noneMatch(field -> index.propertyAsWritten(id, field) == QUERIES)
                                && index.properties(id) != null
                                && index.geometry(id) != QUERIES.get(0));
            }));
            index.verify();
        } catch (IndexFormatException expected) {
            assertTrue(expected.getMessage().contains(file.toString()));
        }
    }

    private static void read(GpTree index, FeatureCursor found) {
        try (found) {
            while (found.next()) {
                index.fields().forEach(field -> found.isNull(index.field(field)));
                while (found.nextPath()) {
                    assertTrue(found.pathKind() != null && !Double.isNaN(found.x(found.vertexCount() - 1)));
                }
                found.feature();
            }
        }
    }

    private static void filtered(GpTree index, Geometry query) {
        if (index.fields().containsAll(List.of("name", "n"))) {
            index.neighbors(Query.nearest(query, 2).where(Filter.parse("name LIKE 's%' AND n >= 4 OR name IS NULL")));
            index.count(Query.range(query, Relation.INTERSECTS).where(Filter.parse("name = 'square'")));
        }
    }

    private static void inMetres(GpTree index) {
        try {
            index.nearestInMetres(QUERIES.get(0), 4);
        } catch (IllegalArgumentException notLonLat) {
            assertTrue(notLonLat.getMessage().startsWith("cannot measure in metres"));
        }
    }

    private static void attempt(Runnable use) {
        try {
            use.run();
        } catch (CorruptIndexException expected) {
            assertTrue(expected.getMessage().contains("offset"));
        }
    }

    /** Recomputes the checksums, so that only the checks of structure stand between the damage and a query. */
    static byte[] reseal(byte[] file) {
        ByteBuffer bytes = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
        int sections = bytes.getInt(12);
        for (int slot = 32; slot < 32 + 32 * sections; slot += 32) {
            CRC32C crc = new CRC32C();
            crc.update(file, (int) bytes.getLong(slot + 8), (int) bytes.getLong(slot + 16));
            bytes.putInt(slot + 24, (int) crc.getValue());
        }
        CRC32C crc = new CRC32C();
        crc.update(file, 0, 28);
        crc.update(file, 32, 32 * sections);
        bytes.putInt(28, (int) crc.getValue());
        return file;
    }

    /** Files to damage. All but the last are small enough to try every byte of. */
    enum Sample {
        DECIMAL,
        RAW,
        COMPACT_DECIMAL,
        COMPACT_RAW,
        VERSION_1,
        /** Has keys, types and spellings. */
        TYPED,
        /** Has the encodings that only many features bring out. */
        LARGE;

        byte[] write(Path file) throws IOException {
            if (this == VERSION_1) {
                Files.copy(
                        Fixtures.ROOT.resolve("gptree-reader/src/test/resources/b20683c/small.gpt"),
                        file,
                        StandardCopyOption.REPLACE_EXISTING);
                return Files.readAllBytes(file);
            }
            WriterOptions options = WriterOptions.defaults()
                    .withSeg(6)
                    .withIndexedFields("name")
                    .withThreads(1);
            Settings settings =
                    new Settings(options.withCompact(this != DECIMAL && this != RAW), this == LARGE ? 16 : 3, 12);
            try (IndexBuilder builder = new IndexBuilder(file, settings, new Fixtures.UnsyncedDisk())) {
                addFew(builder, this == RAW || this == COMPACT_RAW ? 2 * Math.PI : 6.5);
                if (this == LARGE) {
                    addMany(builder);
                } else if (this == TYPED) {
                    builder.addByKey(
                            "way/7", point(1, 2), Map.of("ref", "way/7", "price", "1,200.50", "day", "14 Mar 2026"));
                    builder.setFieldType("price", FieldType.parse("decimal(9,2)"));
                    builder.setFieldType("day", FieldType.parse("date"));
                }
                builder.commit();
            }
            return Files.readAllBytes(file);
        }
    }

    private static void addFew(IndexBuilder builder, double x) {
        builder.add(
                1, wkt("POLYGON((0 0,15 0,15 15,0 15,0 0),(9 9,11 9,11 11,9 9))"), Map.of("name", "square", "n", 4));
        builder.add(
                2,
                wkt("GEOMETRYCOLLECTION(MULTIPOINT(2 2,6 5),LINESTRING(1 1,3 4,5 5))"),
                Map.of("x", 0.5, "b", new byte[2]));
        builder.add(3, wkt("POLYGON((3 3,5 3,4 4.5,3 3))"), Map.of("t", true));
        builder.add(4, point(x, 6), Map.of());
        builder.add(5, null, Map.of());
        builder.putMetadata("k", "v");
    }

    private static void addMany(IndexBuilder builder) {
        builder.add(
                6,
                Fixtures.FACTORY.buildGeometry(IntStream.range(0, 100)
                        .mapToObj(i -> point(20 + i % 10, i))
                        .toList()),
                Map.of());
        for (int i = 10; i < 300; i++) {
            Object value = List.of("s".repeat(510) + 1000 + i, "t".repeat(600), Math.sqrt(i), i * 1000L)
                    .get(i < 20 ? i % 4 : 3);
            builder.add(i * i * i, point(i % 17, i % 13), Map.of("name", value, "rare" + i % 20, i));
        }
    }
}
