package io.gptree.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.io.geometry.GeometryText;
import io.gptree.io.query.Arguments;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import io.gptree.reader.Relation;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;

/** One table of questions about the countries, and how each front end is asked them. An answer is ids, or an error. */
final class SameQuestions {

    /** As the SQL functions name and take them. The last cell is the geometry as the library needs it, or the words of the error. */
    static final List<String> TABLE = """
            range|intersects|POINT (13.4 52.5)|TRUE|
            range|intersects|POINT (373.4 52.5)|TRUE|POINT (13.4 52.5)
            range|intersects|LINESTRING (170 66, 190 66)|TRUE|MULTILINESTRING ((170 66, 180 66), (-180 66, -170 66))
            range|coveredby|POLYGON ((0 40, 20 40, 20 56, 0 56, 0 40))|TRUE|
            range|covered-by|POLYGON ((0 40, 20 40, 20 56, 0 56, 0 40))|name LIKE 'S%'|
            range|CROSSES|LINESTRING (2 48, 21 52)|name <> 'Germany'|
            within_metres|300000|POINT (13.4 52.5)|TRUE|
            within_metres|100000|POINT (-181 -17)|TRUE|
            nearest_metres|3|POINT (4 55)|continent = 'Europe' AND name <> 'Netherlands'|
            nearest_metres|2|LINESTRING (340 0, 341 1)|TRUE|
            range|near|POINT (1 1)|TRUE|!relation takes intersects, within, covered-by, contains, covers, touches, crosses, overlaps or equals, not 'near'
            within_metres|-1|POINT (1 1)|TRUE|!within takes a distance of 0 or more, such as 0.03, 500m, 2km, 1mi or 30ft, not '-1
            range|intersects|POINT (1 1)|colour = 1|!no field is named 'colour'
            """.lines().toList();

    private final String search;
    private final String argument;
    private final String wkt;
    private final String filter;
    private final String remark;

    SameQuestions(String row) {
        String[] cells = row.split("\\|", -1);
        search = cells[0];
        argument = cells[1];
        wkt = cells[2];
        filter = cells[3];
        remark = cells[4];
    }

    void check(String frontEnd, String answer, GpTree index) {
        if (remark.startsWith("!")) {
            assertTrue(answer.contains(remark.substring(1)), frontEnd + ": " + answer);
            return;
        }
        Geometry geometry = Arguments.wkt(remark.isEmpty() ? wkt : remark);
        Query query =
                switch (search) {
                    case "range" ->
                        Query.range(
                                geometry,
                                Relation.valueOf(
                                        argument.toUpperCase(Locale.ROOT).replaceFirst("D-?B", "D_B")));
                    case "within_metres" -> Query.withinMetres(geometry, Double.parseDouble(argument));
                    default -> Query.nearestInMetres(geometry, Integer.parseInt(argument));
                };
        List<Long> expected = LongStream.of(index.ids(query.where(Filter.parse(filter))))
                .sorted()
                .boxed()
                .toList();
        assertFalse(expected.isEmpty(), wkt);
        assertEquals(
                expected,
                Pattern.compile("\\d+")
                        .matcher(answer)
                        .results()
                        .map(id -> Long.valueOf(id.group()))
                        .sorted()
                        .toList(),
                frontEnd + ": " + wkt);
    }

    List<String> commandLine(String file) {
        List<String> words =
                switch (search) {
                    case "range" -> List.of("range", "--relation", argument);
                    case "within_metres" -> List.of("distance", "--within=" + argument + "m");
                    default -> List.of("knn", "-k", argument, "--metres");
                };
        return Stream.concat(words.stream(), Stream.of(file, "--wkt", wkt, "--where", filter))
                .toList();
    }

    String askServer(String collection) throws IOException {
        String name = Map.of("range", "relation", "within_metres", "within", "nearest_metres", "k")
                .get(search);
        HttpURLConnection connection = (HttpURLConnection) URI.create(
                        collection + "/query?" + name + "=" + argument + "&filter=" + URLEncoder.encode(filter, UTF_8))
                .toURL()
                .openConnection(Proxy.NO_PROXY);
        connection.setDoOutput(true);
        connection
                .getOutputStream()
                .write(GeometryText.appendGeoJson(new StringBuilder(), Arguments.wkt(wkt))
                        .toString()
                        .getBytes(UTF_8));
        if (connection.getResponseCode() != 200) {
            return new String(connection.getErrorStream().readAllBytes(), UTF_8);
        }
        return Pattern.compile("\"id\":\\d+")
                .matcher(new String(connection.getInputStream().readAllBytes(), UTF_8))
                .results()
                .map(MatchResult::group)
                .collect(Collectors.joining());
    }
}
