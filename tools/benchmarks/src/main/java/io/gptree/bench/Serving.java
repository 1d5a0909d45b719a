package io.gptree.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.server.FeatureServer;
import io.gptree.server.Limits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.Callback;

/** The server under wrk, beside the same Jetty with a constant reply, and beside PostGIS under pgbench. */
public final class Serving {
    static final int CONNECTIONS = 16;
    private static final int SECONDS = 2;
    static final int WARMING_SECONDS = 15;
    private static final int ROUNDS = 7;
    /** The middle of Tokyo, in millionths of a degree. */
    private static final String XS = "139700000, 139800000";

    private static final String YS = "35650000, 35750000";
    private static final String POINT = "ST_Point(:x / 1e6::float8, :y / 1e6::float8, 4326)";
    static final String SUMMARY = """
            done = function(summary, latency)
              local e = summary.errors
              print(summary.requests / summary.duration * 1e6 .. " " .. latency:percentile(99) / 1e6 .. " "
                .. e.connect + e.read + e.write + e.status + e.timeout)
            end
            """;
    private static final String SCRIPT = """
            request = function()
              return wrk.format(nil, wrk.path .. "&point=" .. math.random(XS) / 1e6 .. "," .. math.random(YS) / 1e6)
            end
            """.replace("XS", XS).replace("YS", YS) + SUMMARY;
    private static final List<Lookup> LOOKUPS = List.of(
            new Lookup("Which building holds a point", Suite.BUILDINGS, 0, false),
            new Lookup("The same, with its outline", Suite.BUILDINGS, 0, true),
            new Lookup("The 5 nearest roads", Suite.ROADS, 5, false),
            new Lookup("The same, with their lines", Suite.ROADS, 5, true));

    private record Lookup(String title, String data, int k, boolean withGeometry) {
        String key() {
            return "serving/" + (k == 0 ? "at" : "nearest") + (withGeometry ? "-geometry" : "");
        }

        String url(ServerProcess server) throws IOException {
            return server.urlOf(new DataSet(data).index()) + (k == 0 ? "/at?" : "/nearest?k=" + k + "&")
                    + "fields=&geometry=" + withGeometry;
        }

        String script() {
            return "\\set x random(" + XS + ")\n\\set y random(" + YS + ")\n" + sql() + ";\n";
        }

        private String sql() {
            String select = "SELECT id" + (withGeometry ? ", ST_AsGeoJSON(geom)" : "");
            return k == 0
                    ? select + " FROM buildings WHERE ST_Intersects(geom, " + POINT + ")"
                    : select + ", geom <-> " + POINT + "::geography AS d FROM roads ORDER BY d LIMIT " + k;
        }
    }

    /** Requests a second, and the 99th percentile of their seconds. */
    record Load(double rate, double slow) {}

    private Serving() {}

    static void measure() throws IOException {
        Path script = Files.writeString(Cache.file("points.lua"), SCRIPT);
        List<String> options = Lists.concat(List.of("-XX:+UseParallelGC"), Processes.LAUNCHER_OPTIONS);
        try (ServerProcess constant = new ServerProcess(Processes.java(options, Serving.class));
                ServerProcess server = ServerProcess.gptree(
                        "", new DataSet(Suite.ROADS).index(), new DataSet(Suite.BUILDINGS).index());
                PostGis postGis = PostGis.isInstalled() ? new PostGis() : null) {
            if (postGis != null) {
                postGis.loadForLookUps(Suite.BUILDINGS, "buildings", "geometry");
                postGis.loadForLookUps(Suite.ROADS, "roads", "geography");
            }
            String plain = LOOKUPS.get(0).url(constant);
            wrk(script, plain, WARMING_SECONDS);
            for (Lookup lookup : LOOKUPS) {
                wrk(script, lookup.url(server), WARMING_SECONDS);
            }
            for (Lookup lookup : LOOKUPS) {
                List<Load> ours = new ArrayList<>();
                List<Load> constants = new ArrayList<>();
                List<Load> theirs = new ArrayList<>();
                for (int round = 0; round < ROUNDS; round++) {
                    constants.add(wrk(script, plain, SECONDS));
                    ours.add(wrk(script, lookup.url(server), SECONDS));
                    if (postGis != null) {
                        theirs.add(postGis.bench(lookup.script(), CONNECTIONS, SECONDS));
                    }
                }
                record(lookup, "gptree", ours, ours);
                record(lookup, "constant", constants, ours);
                record(lookup, "postgis", theirs, ours);
            }
        }
    }

    /** The machine changes its pace, so our rate is set against a side's in the same round. */
    private static void record(Lookup lookup, String side, List<Load> loads, List<Load> ours) throws IOException {
        if (!loads.isEmpty()) {
            Results.record(median(round -> loads.get(round).rate), lookup.key(), side, "rate");
            Results.record(median(round -> loads.get(round).slow), lookup.key(), side, "slow");
            Results.record(median(round -> ours.get(round).rate / loads.get(round).rate), lookup.key(), side, "ratio");
        }
    }

    private static double median(IntToDoubleFunction ofRound) {
        return Race.median(IntStream.range(0, ROUNDS).mapToDouble(ofRound).toArray());
    }

    static Load wrk(Path script, String url, int seconds) throws IOException {
        String report = Processes.run("wrk -t1", "-c" + CONNECTIONS, "-d" + seconds, "-s", script, url)
                .strip();
        String[] figures = report.substring(report.lastIndexOf('\n') + 1).split(" ", -1);
        if (!figures[2].equals("0")) {
            throw new IOException(figures[2] + " requests failed: " + url);
        }
        return new Load(Double.parseDouble(figures[0]), Double.parseDouble(figures[1]));
    }

    /** Serves the constant reply. */
    public static void main(String[] args) throws Exception {
        byte[] reply = "{\"type\":\"FeatureCollection\",\"features\":[]}".getBytes(UTF_8);
        Server jetty = FeatureServer.jetty(
                new FeatureServer.Settings("127.0.0.1", 0, List.of(), Limits.DEFAULTS, 1), new Handler.Abstract() {
                    @Override
                    public boolean handle(Request request, Response response, Callback callback) {
                        response.getHeaders().put("Content-Type", "application/geo+json");
                        response.write(true, ByteBuffer.wrap(reply), callback);
                        return true;
                    }
                });
        jetty.start();
        System.err.println("Serving at http://127.0.0.1:" + jetty.getURI().getPort());
    }

    static Table table(Results results) {
        return Table.of(LOOKUPS, (lookup, figure) -> results.get(lookup.key(), figure))
                .column("Look-up", Lookup::title)
                .column("Requests a second", rate -> Table.count(Math.rint(rate / 100) * 100), "gptree/rate")
                .column("99th percentile", Table::seconds, "gptree/slow")
                .column("Of a constant reply's", ratio -> Table.count(100 * ratio) + "%", "constant/ratio")
                .column("Times PostGIS's", Table::finely, "postgis/ratio")
                .column("Its 99th percentile", Table::seconds, "postgis/slow");
    }
}
