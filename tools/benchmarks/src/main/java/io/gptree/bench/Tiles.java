package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.GpTree;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.util.AffineTransformation;

/** Vector tiles over HTTP, with all their fields: the slowest and the largest at any zoom, and the rate beside PostGIS. */
final class Tiles {
    private static final List<String> DATA = List.of(Suite.ROADS, Suite.BUILDINGS, "countries");
    private static final int COPIES = 10;
    private static final int PLACES = 12;
    private static final int BUSY_PLACES = 300;
    private static final int ROUNDS = 11;
    private static final int SECONDS = 3;
    private static final String SCRIPT = """
            local tiles = {%s}
            request = function() return wrk.format(nil, wrk.path .. tiles[math.random(#tiles)] .. ".mvt") end
            """;

    private Tiles() {}

    static void measure() throws IOException {
        for (String data : DATA) {
            DataSet set = new DataSet(data);
            Path file = set.isOfTokyo() ? set.indexById(false) : set.index();
            List<Coordinate> places = placesIn(file);
            Path tenfold = set.index("tenfold", WriterOptions.defaults(), writer -> addCopies(file, writer));
            try (ServerProcess server = ServerProcess.gptree("", file, tenfold, "--timeout", "60s")) {
                List<String> atEveryZoom = addresses(places.subList(0, PLACES), 0, 18);
                findWorst(server.urlOf(file) + "/tiles/", atEveryZoom, data, "once");
                findWorst(server.urlOf(tenfold) + "/tiles/", atEveryZoom, data, "tenfold");
                race(server.urlOf(file) + "/tiles/", addresses(places, 14, 16), data, file);
            }
        }
    }

    /** Vertices at random, so that they lie where the data is dense. */
    private static List<Coordinate> placesIn(Path file) throws IOException {
        try (GpTree index = GpTree.open(file)) {
            List<Coordinate> all = index.geometries()
                    .flatMap(feature -> Stream.of(feature.getValue().getCoordinates()))
                    .filter(vertex -> Math.abs(vertex.y) < 85 && Math.abs(vertex.x) < 180)
                    .toList();
            return new Random(1)
                    .ints(BUSY_PLACES, 0, all.size())
                    .mapToObj(all::get)
                    .toList();
        }
    }

    /** Each copy lies some 30 m from the last, so the same tiles have ten times as much. */
    private static void addCopies(Path file, GpTreeWriter writer) throws IOException {
        try (GpTree index = GpTree.open(file)) {
            long id = 0;
            for (int copy = 0; copy < COPIES; copy++) {
                AffineTransformation move = AffineTransformation.translationInstance(-copy / 4096.0, copy / 4096.0);
                try (FeatureCursor all = index.featuresInFileOrder()) {
                    while (all.next()) {
                        writer.add(id++, move.transform(Objects.requireNonNull(all.geometry())), all.properties());
                    }
                }
            }
        }
    }

    private static List<String> addresses(List<Coordinate> places, int leastZoom, int mostZoom) {
        return IntStream.rangeClosed(leastZoom, mostZoom)
                .boxed()
                .flatMap(z -> places.stream().map(place -> {
                    double north = Math.log(Math.tan(Math.PI / 4 + Math.toRadians(place.y) / 2)) / Math.PI;
                    return z + "/" + (int) ((place.x + 180) / 360 * (1 << z)) + "/"
                            + (int) ((1 - north) / 2 * (1 << z));
                }))
                .distinct()
                .toList();
    }

    /** A tile's time is the median of three, after one round that warms the JVM. The server keeps no tile. */
    private static void findWorst(String url, List<String> addresses, String data, String size) throws IOException {
        double[][] seconds = new double[addresses.size()][4];
        long[] largest = {0};
        for (int round = 0; round < 4; round++) {
            for (int i = 0; i < addresses.size(); i++) {
                URL tile = URI.create(url + addresses.get(i) + ".mvt").toURL();
                seconds[i][round] = Processes.seconds(() -> {
                    try (InputStream in = tile.openStream()) {
                        largest[0] = Math.max(largest[0], in.readAllBytes().length);
                    }
                });
            }
        }
        double slowest = Stream.of(seconds)
                .mapToDouble(times -> Race.median(Arrays.copyOfRange(times, 1, 4)))
                .max()
                .orElseThrow();
        Results.record(slowest, "tiles", data, size, "slowest");
        Results.record(seconds[0][0], "tiles", data, size, "first");
        Results.record(largest[0], "tiles", data, size, "largest");
    }

    private static void race(String url, List<String> addresses, String data, Path file) throws IOException {
        String listed = addresses.stream().map(address -> '"' + address + '"').collect(Collectors.joining(","));
        Path script = Files.writeString(Cache.file("tiles.lua"), SCRIPT.formatted(listed) + Serving.SUMMARY);
        try (PostGis postGis = PostGis.isInstalled() ? new PostGis() : null) {
            String theirs = postGis == null ? "" : postGis.loadForTiles(data, file, addresses);
            double[] rates = new double[ROUNDS];
            double[] ratios = new double[ROUNDS];
            Serving.wrk(script, url, Serving.WARMING_SECONDS);
            for (int round = 0; round < ROUNDS; round++) {
                rates[round] = Serving.wrk(script, url, SECONDS).rate();
                ratios[round] = postGis == null
                        ? Double.NaN
                        : rates[round]
                                / postGis.bench(theirs, Serving.CONNECTIONS, SECONDS)
                                        .rate();
            }
            Results.record(Race.median(rates), "tiles", data, "rate");
            Results.record(Race.median(ratios), "tiles", data, "ratio");
        }
    }

    static Table table(Results results) {
        return Table.of(DATA, (data, figure) -> results.get("tiles", data, figure))
                .column("Data", data -> data)
                .column("Largest tile", Table::kilobytes, "once/largest")
                .column("Slowest", Table::seconds, "once/slowest")
                .column("The first, from a new JVM", Table::seconds, "once/first")
                .column("Slowest of ten times the features", Table::seconds, "tenfold/slowest")
                .column("Tiles a second, zoom 14 to 16", Table::count, "rate")
                .column("Times PostGIS's", Table::times, "ratio");
    }
}
