package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.io.geometry.Wkt;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.schema.EdgeInterpolationAlgorithm;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Types;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKBWriter;

class GeoParquetTest extends CliTest {
    private static final MessageType SCHEMA = MessageTypeParser.parseMessageType("""
            message row {
              optional binary shape;
              optional binary name (STRING);
              optional int32 day (DATE);
              optional int64 price (DECIMAL(10,2));
              optional int64 at (TIMESTAMP(MILLIS,true));
              optional group bbox { required double xmin; }
              optional group tags (LIST) { repeated group list { optional int32 element; } }
            }""");

    private void writeParquet(CompressionCodecName codec, Map<String, String> metadata) throws IOException {
        writeParquet(codec, metadata, Wkt.parse("POINT(1 2)"));
    }

    private void buildWith(String about, String wkt) throws IOException {
        Files.deleteIfExists(folder.resolve("f.parquet"));
        writeParquet(
                CompressionCodecName.UNCOMPRESSED,
                Map.of(
                        "geo",
                        "{\"primary_column\":\"shape\",\"columns\":{\"shape\":{\"encoding\":\"WKB\"," + about + "}}}"),
                Wkt.parse(wkt));
    }

    private void writeParquet(CompressionCodecName codec, Map<String, String> metadata, Geometry shape)
            throws IOException {
        try (ParquetWriter<Group> writer = ExampleParquetWriter.builder(
                        new LocalOutputFile(folder.resolve("f.parquet")))
                .withConf(new PlainParquetConfiguration())
                .withType(SCHEMA)
                .withCodecFactory(new Compressing())
                .withCompressionCodec(codec)
                .withRowGroupRowCountLimit(1)
                .withExtraMetaData(metadata)
                .build()) {
            Group row = new SimpleGroup(SCHEMA)
                    .append("shape", Binary.fromConstantByteArray(new WKBWriter().write(shape)))
                    .append("name", "東京")
                    .append("day", 1)
                    .append("price", 1250L)
                    .append("at", -500L);
            row.addGroup("bbox").append("xmin", 1.5);
            row.addGroup("tags").addGroup("list").append("element", 7);
            writer.write(row);
            writer.write(new SimpleGroup(SCHEMA));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"UNCOMPRESSED", "SNAPPY", "ZSTD", "GZIP"})
    void eachCodecAndTypeIsRead(CompressionCodecName codec) throws IOException {
        writeParquet(
                codec, Map.of("geo", "{\"primary_column\":\"shape\",\"columns\":{\"shape\":{\"encoding\":\"WKB\"}}}"));
        ok("build @f.parquet -o @x.gpt");
        assertEquals("""
                id,name,day,price,at,bbox,tags,wkt
                0,東京,1970-01-02,12.50,1969-12-31T23:59:59.5Z,"{""xmin"":1.5}",[7],POINT (1 2)
                1,,,,,,,
                """, ok("export @x.gpt"));
        assertTrue(ok("inspect @x.gpt").contains("EPSG:4326"));
    }

    @Test
    void plainParquetHasItsGeometryFound() throws IOException {
        writeParquet(CompressionCodecName.UNCOMPRESSED, Map.of());
        assertTrue(contents("@f.parquet").contains("[1,2]"));
        fails(1, "build @f.parquet -o @x.gpt --geometry bbox", "neither WKB nor text");
        assertTrue(contents("@f.parquet --geometry shape").contains("[1,2]"));
        byte[] whole = Files.readAllBytes(folder.resolve("f.parquet"));
        Files.write(folder.resolve("f.parquet"), Arrays.copyOf(whole, whole.length - 1));
        fails(1, "build @f.parquet -o @x.gpt", "cut short");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "EPSG:7415",
                "+proj=tmerc +lon_0=9 +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7"
            })
    void aCompoundOrBoundSystemIsItsHorizontalPart(String system) throws Exception {
        buildWith("\"crs\":" + gdal("gdalsrsinfo -o projjson '" + system + "'"), "POINT(155000 463000)");
        ok("build @f.parquet -o @x.gpt");
        assertEquals("id,distance\n0,5.0\n", ok("knn @x.gpt --point 155003,463004 -k 1 --metres"));
        write("p.csv", "x,y\n155000,463000\n");
        gdal("ogr2ogr p.geojson p.csv -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -t_srs EPSG:4326 -s_srs '" + system
                + "'");
        assertEquals("query,id\n0,0\n", ok("distance @x.gpt --queries @p.geojson --within 1m"));
    }

    @Test
    void sphericalEdgesAreFollowedOrRefused() throws IOException {
        buildWith("\"edges\":\"spherical\"", "POLYGON((170 -5,-170 -5,-170 5,170 5,170 -5))");
        fails(1, "build @f.parquet -o @x.gpt", "spherical", "antimeridian");
        buildWith("\"edges\":\"spherical\"", "LINESTRING(-45 45,45 45)");
        ok("build @f.parquet -o @x.gpt");
        for (double longitude : new double[] {0, 10.01, -33.3}) {
            double latitude = Math.toDegrees(Math.atan(Math.sqrt(2) * Math.cos(Math.toRadians(longitude))));
            assertEquals("id\n0\n", ok("distance @x.gpt --within 1m --point " + longitude + "," + latitude));
        }
    }

    private void writeTyped(LogicalTypeAnnotation type, String wkt, Map<String, String> metadata) throws IOException {
        MessageType schema = Types.buildMessage()
                .optional(PrimitiveType.PrimitiveTypeName.BINARY)
                .as(type)
                .named("shape")
                .named("row");
        Files.deleteIfExists(folder.resolve("f.parquet"));
        try (ParquetWriter<Group> writer = ExampleParquetWriter.builder(
                        new LocalOutputFile(folder.resolve("f.parquet")))
                .withConf(new PlainParquetConfiguration())
                .withType(schema)
                .withCodecFactory(new Compressing())
                .withWriterVersion(ParquetProperties.WriterVersion.PARQUET_2_0)
                .withExtraMetaData(metadata)
                .build()) {
            writer.write(new SimpleGroup(schema)
                    .append("shape", Binary.fromConstantByteArray(new WKBWriter().write(Wkt.parse(wkt)))));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "EPSG:25832, '\"EPSG:25832\"'",
        "srid:25832, '\"EPSG:25832\"'",
        "projjson:key, '\"EPSG:25832\"'",
        ", '\"EPSG:4326\"'",
        "srid:0, null"
    })
    void parquetsOwnTypeGivesTheSystem(String crs, String recorded) throws IOException {
        writeTyped(
                LogicalTypeAnnotation.geometryType(crs),
                "POINT(500000 5600000)",
                Map.of("key", "{\"id\":{\"authority\":\"EPSG\",\"code\":25832}}"));
        for (String flags : List.of("", " --geometry shape")) {
            assertTrue(contents("@f.parquet" + flags).contains("[500000,5600000]"));
            assertTrue(ok("inspect @contents.gpt --json").contains("\"crs\":" + recorded));
        }
    }

    @Test
    void geographyFollowsTheSphereAndNotTheEllipsoid() throws IOException {
        writeTyped(LogicalTypeAnnotation.geographyType(), "LINESTRING(-45 45,45 45)", Map.of());
        ok("build @f.parquet -o @x.gpt");
        assertEquals("id\n0\n", ok("distance @x.gpt --within 1m --point 0,54.7356103"));
        writeTyped(
                LogicalTypeAnnotation.geographyType("OGC:CRS84", EdgeInterpolationAlgorithm.KARNEY),
                "LINESTRING(-45 45,45 45)",
                Map.of());
        fails(1, "build @f.parquet -o @x.gpt", "ellipsoid", "karney");
    }

    private static final class Compressing implements CompressionCodecFactory {
        @Override
        public BytesInputCompressor getCompressor(CompressionCodecName codec) {
            return new BytesInputCompressor() {
                @Override
                public BytesInput compress(BytesInput page) throws IOException {
                    byte[] plain = page.toInputStream().readAllBytes();
                    if (codec == CompressionCodecName.GZIP) {
                        ByteArrayOutputStream packed = new ByteArrayOutputStream();
                        try (OutputStream out = new GZIPOutputStream(packed)) {
                            out.write(plain);
                        }
                        return BytesInput.from(packed);
                    }
                    io.airlift.compress.Compressor compressor = codec == CompressionCodecName.ZSTD
                            ? new io.airlift.compress.zstd.ZstdCompressor()
                            : new io.airlift.compress.snappy.SnappyCompressor();
                    byte[] packed = new byte[compressor.maxCompressedLength(plain.length)];
                    int length = compressor.compress(plain, 0, plain.length, packed, 0, packed.length);
                    return codec == CompressionCodecName.UNCOMPRESSED
                            ? BytesInput.from(plain)
                            : BytesInput.from(packed, 0, length);
                }

                @Override
                public CompressionCodecName getCodecName() {
                    return codec;
                }

                @Override
                public void release() {}
            };
        }

        @Override
        public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void release() {}
    }
}
