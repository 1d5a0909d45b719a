package io.gptree.bench.peers;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.bench.Processes;
import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Whole;
import io.gptree.bench.data.Workload;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.wololo.flatgeobuf.GeometryConversions;
import org.wololo.flatgeobuf.PackedRTree;
import org.wololo.flatgeobuf.generated.Feature;
import org.wololo.flatgeobuf.generated.Header;

/** A mapped FlatGeobuf file: its packed R-tree, then each candidate decoded and refined with a prepared query. */
public final class FlatGeobuf implements Contender, WholeReader {
    /** The target and the source follow. */
    public static final String OGR2OGR = "ogr2ogr -f FlatGeobuf";

    private static final int HEADER_OFFSET = 12;

    private final MappedByteBuffer file;
    private final int count;
    private final int nodeSize;
    private final int type;
    private final int treeStart;
    private final int featuresStart;

    public FlatGeobuf(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path)) {
            file = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
        }
        file.order(ByteOrder.LITTLE_ENDIAN);
        Header header = Header.getRootAsHeader(at(HEADER_OFFSET));
        count = (int) header.featuresCount();
        nodeSize = header.indexNodeSize();
        type = header.geometryType();
        treeStart = HEADER_OFFSET + file.getInt(HEADER_OFFSET - Integer.BYTES);
        featuresStart = treeStart + (int) PackedRTree.calcSize(count, nodeSize);
    }

    public FlatGeobuf preloaded() {
        file.load();
        return this;
    }

    /** Written by GDAL, with a 32-bit id as its one attribute. */
    public static Path file(DataSet data) throws IOException {
        String type = Map.of("places", "POINT", "countries", "GEOMETRY", "islands", "POLYGON", "buildings", "POLYGON")
                .getOrDefault(data.kind(), data.isOfTokyo() ? "GEOMETRY" : "LINESTRING");
        String options = " --config OGR_CSV_MAX_LINE_SIZE -1 -oo GEOM_POSSIBLE_NAMES=wkt -oo KEEP_GEOM_COLUMNS=NO"
                + " -oo AUTODETECT_TYPE=YES -select n -nlt " + type;
        return Cache.derived(data.name() + ".fgb", target -> Processes.run(OGR2OGR + options, target, data.csv()));
    }

    /** With the columns of a {@link Whole}, in its order. */
    public static Path wholeFile(DataSet data) throws IOException {
        List<String> texts = Whole.texts(data);
        List<String> numbers = Whole.numbers(data);
        String select = "SELECT CAST(id AS bigint), " + String.join(", ", texts) + ", CAST("
                + String.join(" AS float), CAST(", numbers) + " AS float) FROM rows";
        return ofTokyo(data, "whole", "-nlt", "GEOMETRY", "-sql", select);
    }

    /** With the set's properties, and by way of GeoJSON, since Debian's GDAL reads no Parquet. */
    public static Path ofTokyo(DataSet data, String variant, String... options) throws IOException {
        return Cache.derived(data.name() + "-" + variant + ".fgb", target -> {
            Path rows = Cache.file("rows.geojsonl");
            Processes.run(Processes.gptree("", "export", data.indexById(false), "-o", rows));
            Processes.run(
                    OGR2OGR,
                    Stream.concat(Stream.of(target, rows), Stream.of(options)).toArray());
            Files.delete(rows);
        });
    }

    @Override
    public long read(Geometry query, Whole.Reading reading) {
        Refinement refinement = Refinement.ofQueryAlone(new Workload(Workload.Kind.RECTANGLE, 0, List.of()), query);
        long[] sum = {0};
        forEachCandidate(refinement.box(), (feature, geometry) -> {
            if (refinement.test().test(new Item(0, geometry))) {
                sum[0] += reading == Whole.Reading.GEOMETRY || reading == Whole.Reading.COORDINATES
                        ? Whole.sum(geometry, reading)
                        : sumOf(feature.propertiesAsByteBuffer(), reading);
            }
        });
        return sum[0];
    }

    private void forEachCandidate(Envelope box, BiConsumer<Feature, Geometry> action) {
        for (PackedRTree.SearchHit hit : PackedRTree.search(file, treeStart, count, nodeSize, box)) {
            Feature feature = Feature.getRootAsFeature(at(featuresStart + (int) hit.offset + Integer.BYTES));
            int ownType = type != 0 ? type : feature.geometry().type();
            action.accept(feature, GeometryConversions.deserialize(feature.geometry(), ownType));
        }
    }

    /** Each value follows its column's number. Columns 1 to 3 are the texts. */
    private static long sumOf(ByteBuffer properties, Whole.Reading reading) {
        long sum = 0;
        while (properties.hasRemaining()) {
            int column = properties.getShort();
            boolean isText = column >= 1 && column <= 3;
            int length = isText ? properties.getInt() : Long.BYTES;
            if (reading != Whole.Reading.PROPERTIES && column != (reading == Whole.Reading.TEXT ? 1 : 4)) {
                properties.position(properties.position() + length);
            } else if (isText) {
                byte[] text = new byte[length];
                properties.get(text);
                sum += Whole.sum(new String(text, UTF_8));
            } else {
                sum += properties.getLong();
            }
        }
        return sum;
    }

    private ByteBuffer at(int offset) {
        return file.duplicate().order(ByteOrder.LITTLE_ENDIAN).position(offset);
    }

    @Override
    public @Nullable Answering answering(Workload workload) {
        return Refinement.ifRange(workload, query -> {
            Refinement refinement = Refinement.ofQueryAlone(workload, query);
            Ids ids = new Ids();
            forEachCandidate(refinement.box(), (feature, geometry) -> {
                // A feature that is decoded for one test is not worth preparing.
                if (query instanceof Point point
                        ? SimplePointInAreaLocator.isContained(point.getCoordinate(), geometry)
                        : refinement.test().test(new Item(0, geometry))) {
                    ByteBuffer properties = feature.propertiesAsByteBuffer();
                    ids.add(properties.getInt(properties.position() + Short.BYTES));
                }
            });
            return ids.toArray();
        });
    }
}
