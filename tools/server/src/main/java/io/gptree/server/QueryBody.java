package io.gptree.server;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.gptree.io.geojson.GeoJsonObject;
import io.gptree.io.text.Json;
import java.io.CharConversionException;
import java.io.IOException;
import java.util.stream.DoubleStream;
import org.locationtech.jts.geom.Geometry;

/** What is posted: a GeoJSON geometry or feature, or an array of positions. */
sealed interface QueryBody {
    record One(Geometry geometry) implements QueryBody {}

    @SuppressWarnings("ArrayRecordComponent") // It is never compared, and a list of points would be ten times the size.
    record Points(double[] xy) implements QueryBody {}

    static QueryBody parse(byte[] body) throws IOException {
        try (JsonParser parser = Json.FACTORY.createParser(body)) {
            JsonToken first = parser.nextToken();
            Geometry geometry = first == JsonToken.START_OBJECT ? GeoJsonObject.readGeometry(parser) : null;
            QueryBody parsed =
                    geometry != null ? new One(geometry) : first == JsonToken.START_ARRAY ? points(parser) : null;
            if (parsed == null || parser.nextToken() != null) {
                throw new Refusal(
                        400, "the body must be one GeoJSON geometry, or an array of points such as [[13.4,52.5]]");
            }
            return parsed;
        } catch (CharConversionException e) {
            throw new Refusal(400, "the body is not UTF-8");
        }
    }

    /** All are checked now, since no status can follow the first answers. */
    private static Points points(JsonParser parser) throws IOException {
        DoubleStream.Builder xy = DoubleStream.builder();
        for (int position = 0; parser.nextToken() != JsonToken.END_ARRAY; position++) {
            double x = parser.hasToken(JsonToken.START_ARRAY) ? nextNumber(parser) : Double.NaN;
            double y = Double.isNaN(x) ? x : nextNumber(parser);
            if (!(Math.abs(x) <= Version.MAX_LONGITUDE && Math.abs(y) <= 90)
                    || parser.nextToken() != JsonToken.END_ARRAY) {
                throw new Refusal(400, "point " + position + " is not a longitude and a latitude, such as [13.4,52.5]");
            }
            xy.add(x).add(y);
        }
        return new Points(xy.build().toArray());
    }

    private static double nextNumber(JsonParser parser) throws IOException {
        return parser.nextToken().isNumeric() ? parser.getDoubleValue() : Double.NaN;
    }
}
