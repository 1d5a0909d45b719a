package io.gptree.bench.data;

import io.gptree.format.internal.Header;
import io.gptree.format.value.ValueBatch;
import io.gptree.io.FeatureSource;
import io.gptree.io.parallel.OrderedExecutor;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.RowBatch;
import io.gptree.io.record.RowWriter;
import io.gptree.io.record.Schema;
import io.gptree.io.stream.Format;
import io.gptree.io.stream.Inputs;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;

/**
 * A named set of features, whose ids are their positions. A generated set takes its size after a dash, as in {@code
 * roads-250000}, and has a million features without one.
 */
public record DataSet(String name) {
    private static final long SEED = 20;
    private static final int DEFAULT_SIZE = 1_000_000;

    public String kind() {
        return name.replaceFirst("-\\d+$", "");
    }

    /** Whether it is one of the two GeoParquet files that the suite can be given, which have properties. */
    public boolean isOfTokyo() {
        return name.startsWith("tokyo-");
    }

    public Path tokyoFile() {
        return Cache.source(name + ".parquet");
    }

    /** The real "roads" or "buildings" where the suite has been given them, and else the generated ones. */
    public static String realOrGenerated(String kind) {
        return Files.exists(new DataSet("tokyo-" + kind).tokyoFile()) ? "tokyo-" + kind : kind;
    }

    public boolean isPoints() {
        return kind().equals("places") || kind().equals("points");
    }

    /** Made anew, and never all in memory if generated. */
    public Stream<Geometry> stream() throws IOException {
        if (Set.of("roads", "unrounded-roads", "buildings", "points").contains(kind())) {
            Generator generator = new Generator(SEED);
            Supplier<Geometry> next =
                    switch (kind()) {
                        case "buildings" -> generator::building;
                        case "points" -> generator::point;
                        default -> kind().equals("roads") ? () -> generator.road(true) : () -> generator.road(false);
                    };
            return Stream.generate(next)
                    .limit(kind().equals(name) ? DEFAULT_SIZE : Long.parseLong(name.substring(kind().length() + 1)));
        }
        if (HardData.KINDS.contains(kind())) {
            return new HardData().stream(kind(), Integer.parseInt(name.substring(kind().length() + 1)));
        }
        return switch (name) {
            case "places" -> readSource("cities500.txt");
            case "tokyo-roads", "tokyo-buildings" -> readSource(name + ".parquet");
            case "rivers" -> readSource("lines.shp");
            case "countries" -> readSource("countries.geojson");
            case "islands" -> new DataSet("countries").load().stream().flatMap(DataSet::members);
            default -> throw new IllegalArgumentException("no data set is named " + name);
        };
    }

    private static Stream<Geometry> members(Geometry feature) {
        return IntStream.range(0, feature.getNumGeometries()).mapToObj(feature::getGeometryN);
    }

    public Path wkb() throws IOException {
        return WkbFile.derived(name, this::stream);
    }

    public List<Geometry> load() throws IOException {
        return WkbFile.read(wkb());
    }

    /** With an id and a WKT column. */
    public Path csv() throws IOException {
        return Cache.derived(name + ".csv", target -> export(target, Format.CSV));
    }

    public Path geoJson() throws IOException {
        return Cache.derived(name + ".geojson", target -> export(target, Format.GEOJSON));
    }

    /** With the columns n and geometry. */
    public Path parquet() throws IOException {
        return Cache.derived(name + ".parquet", target -> export(target, Format.PARQUET));
    }

    private void export(Path target, Format format) throws IOException {
        try (OutputStream out = Files.newOutputStream(target)) {
            RowWriter writer = format.open(
                    out, new Schema(List.of(new Schema.Column("n", null)), -1, true, ""), true, false, false);
            RowBatch rows = writer.newBatch(OrderedExecutor.Turn.AT_ONCE);
            long id = 0;
            for (Iterator<Geometry> all = stream().iterator(); all.hasNext(); ) {
                rows.startRow().putLong("n", id++);
                rows.endRow(all.next());
            }
            rows.deliver();
            writer.finish();
        }
    }

    public Path index() throws IOException {
        return index(WriterOptions.defaults().seg());
    }

    public Path index(int seg) throws IOException {
        return index("seg" + seg, WriterOptions.defaults().withSeg(seg), this::addTo);
    }

    public Path index(String variant, WriterOptions options, Cache.Maker<GpTreeWriter> features) throws IOException {
        return Cache.derived(indexName(variant), target -> write(target, options, features));
    }

    public Path compactIndex() throws IOException {
        return index("compact", WriterOptions.defaults().withCompact(true), this::addTo);
    }

    /** Of a Tokyo set, as {@code --id id} builds it: with the input's own ids, where the others have positions. */
    public Path indexById(boolean compact) throws IOException {
        FeatureSource source = FeatureSource.of(tokyoFile()).withIdField("id");
        return index(compact ? "id-compact" : "id", WriterOptions.defaults().withCompact(compact), source::addTo);
    }

    /** It has the format's version, so that no older file in the cache is taken for it. */
    public String indexName(String variant) {
        return name + "-" + variant + "-v" + Header.VERSION + ".gpt";
    }

    private void addTo(GpTreeWriter writer) throws IOException {
        if (isOfTokyo()) {
            FeatureSource.of(tokyoFile()).addTo(writer);
        } else {
            add(stream(), writer);
        }
    }

    /** Gives each feature with its position. */
    public static void forEach(Stream<Geometry> features, ObjLongConsumer<Geometry> action) {
        long id = 0;
        for (Iterator<Geometry> all = features.iterator(); all.hasNext(); ) {
            action.accept(all.next(), id++);
        }
    }

    public static void add(Stream<Geometry> features, GpTreeWriter writer) {
        forEach(features, (feature, id) -> writer.add(id, feature));
    }

    public static Path write(Path target, Stream<Geometry> features) throws IOException {
        return write(target, WriterOptions.defaults(), writer -> add(features, writer));
    }

    public static Path write(Path target, WriterOptions options, Cache.Maker<GpTreeWriter> features)
            throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(target, options)) {
            features.make(writer);
            writer.commit();
        }
        return target;
    }

    private static Stream<Geometry> readSource(String file) throws IOException {
        Path path = Cache.source(file);
        Stream.Builder<Geometry> geometries = Stream.builder();
        try (FeatureReader reader =
                Inputs.open(path.toString(), Files.newInputStream(path), path, new ReadOptions(warning -> {}))) {
            for (RawRecord record = reader.next(); record != null; record = reader.next()) {
                geometries.add(Objects.requireNonNull(
                        Objects.requireNonNull(record.decode(new ValueBatch())).geometry()));
            }
        }
        return geometries.build();
    }
}
