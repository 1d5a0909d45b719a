package io.gptree.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.format.FieldType;
import io.gptree.format.internal.storage.Limits;
import io.gptree.io.refusal.InputLimits;
import io.gptree.reader.GpTree;
import io.gptree.reader.OpenMode;
import io.gptree.writer.GpTreeWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FeatureSourceTest {
    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text, ISO_8859_1);
    }

    private GpTree build(FeatureSource source) throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("f.gpt"))) {
            long added = source.addTo(writer);
            assertEquals(added, writer.commit().features());
        }
        return GpTree.open(folder.resolve("f.gpt"), OpenMode.VERIFY);
    }

    @Test
    void positionsCountOnThroughFilesOfAnyFormat() throws IOException {
        try (GpTree index = build(
                FeatureSource.of(file("a.csv", "lon,lat,name\n1,2,one\n"), file("b.wkt", "SRID=4326;POINT (3 4)\n")))) {
            assertEquals("one", index.property(index.idAt(1, 2, -1), "name"));
            assertEquals(1, index.idAt(3, 4, -1));
            assertEquals(Optional.of("EPSG:4326"), index.crs());
        }
    }

    @Test
    void everyChoiceTakesEffect() throws IOException {
        FeatureSource plain = FeatureSource.of(file("a.csv", "7,5,6,\u00e9,POINT (8 9)\n"))
                .withNoHeader()
                .withEncoding(ISO_8859_1)
                .withIdField("column1");
        try (GpTree index = build(
                plain.withCoordinateColumns("2", "3").withFields("column4").withCrs("EPSG:25832"))) {
            assertEquals(Map.of("column4", "\u00e9"), index.properties(index.idAt(5, 6, -1)));
            assertEquals(Optional.of("EPSG:25832"), index.crs());
            assertFalse(index.isLonLat());
        }
        try (GpTree index = build(plain.withGeometryColumn("5"))) {
            assertEquals(7, index.idAt(8, 9, -1));
            assertEquals(4, index.fields().size());
            assertTrue(index.isLonLat());
        }
    }

    @Test
    void filesAreTransformedIntoATarget() throws IOException {
        FeatureSource source = FeatureSource.of(file("a.csv", "lon,lat\n9,0\n"));
        try (GpTree index = build(source.withTargetCrs("EPSG:32632"))) {
            assertEquals(500_000, index.extent().getMinX(), 1e-6);
        }
        assertThrows(IllegalArgumentException.class, () -> source.withTargetCrs("EPSG:1"));
    }

    @Test
    void aBadRecordStopsTheReadingUnlessItIsSkipped() throws IOException {
        FeatureSource source = FeatureSource.of(file("a.csv", "x,y\n1,2\n3,north\n5,6\n"));
        assertTrue(assertThrows(IOException.class, () -> build(source))
                .getMessage()
                .contains("a.csv, line 3"));
        assertFalse(Files.exists(folder.resolve("f.gpt")));
        List<String> warnings = new ArrayList<>();
        try (GpTree index = build(source.withInvalidSkipped().withWarnings(warnings::add))) {
            assertEquals(2, index.idAt(5, 6, -1));
            assertEquals("skipped 1 bad record", warnings.get(1));
        }
    }

    @Test
    void aLayerThatIsNotThereIsNamed() throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("a.zip")))) {
            zip.putNextEntry(new ZipEntry("roads.shp"));
        }
        FeatureSource source = FeatureSource.of(folder.resolve("a.zip")).withLayer("rivers");
        assertTrue(assertThrows(IOException.class, () -> build(source))
                .getMessage()
                .contains("'rivers'"));
    }

    @Test
    void theReadersLimitsAreThoseOfAnIndex() {
        assertEquals(
                List.of(Limits.MAX_FEATURE_VERTICES, Limits.MAX_NESTING, Limits.MAX_FIELDS, Limits.MAX_PROPERTY_BYTES),
                List.of(
                        InputLimits.MAX_FEATURE_VERTICES,
                        InputLimits.MAX_NESTING,
                        InputLimits.MAX_FIELDS,
                        InputLimits.MAX_PROPERTY_BYTES));
    }

    @Test
    void sourcesThatShareAWriterShareATypeOnlyIfAllValuesFitIt(@TempDir Path dir) throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(dir.resolve("a.gpt"))) {
            FeatureSource.of(Files.writeString(dir.resolve("a.csv"), "a,b,c,lon,lat\nx,2.50,01/02/2026,1,1\n"))
                    .withFieldType("c", FieldType.parse("date:dmy"))
                    .addTo(writer);
            FeatureSource.of(Files.writeString(dir.resolve("b.csv"), "n,a,b,lon,lat\n5,1,3,1,1\n"))
                    .withIdField("n")
                    .addTo(writer);
            writer.add(6, null, Map.of("n", "six"));
            writer.commit();
        }
        try (GpTree index = GpTree.open(dir.resolve("a.gpt"))) {
            assertEquals(Map.of("a", "x", "b", 2.5, "c", "2026-02-01"), index.properties(0));
            assertEquals(Map.of("n", "six"), index.properties(6));
        }
    }

    @Test
    void aLineAcrossTheAntimeridianIsSplitIfAsked() throws IOException {
        Path input = Files.writeString(folder.resolve("a.wkt"), "LINESTRING (179 5, -179 5)");
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("a.gpt"))) {
            FeatureSource.of(input).withAntimeridianSplit().addTo(writer);
            writer.commit();
        }
        try (GpTree index = GpTree.open(folder.resolve("a.gpt"))) {
            assertEquals(
                    "MULTILINESTRING ((179 5, 180 5), (-180 5, -179 5))",
                    index.geometry(0).toText());
        }
    }
}
