package io.gptree.server;

import io.gptree.format.FieldType;
import io.gptree.io.query.Queries;
import io.gptree.io.query.Question;
import io.gptree.reader.Field;
import io.gptree.reader.Filter;
import io.gptree.server.tile.Tile;
import io.gptree.server.tile.Tiler;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** The routes of vector tiles. */
final class Tiles {
    static final String TYPE = "application/vnd.mapbox-vector-tile";
    static final String THINNED = "GPTree-Thinned";
    private static final Pattern ADDRESS = Pattern.compile("(\\d{1,9})/(\\d{1,9})/(\\d{1,9})\\.mvt");
    private static final double MAX_LATITUDE = 85.051129;

    private final Exchange exchange;
    private final Parameters parameters;
    private final Version version;
    private final @Nullable Filter filter;
    private final @Nullable List<Field> fields;
    private final Queries queries;

    Tiles(Exchange exchange, Parameters parameters, Version version) {
        this.exchange = exchange;
        this.parameters = parameters;
        this.version = version;
        this.filter = parameters.filter();
        this.fields = version.fieldsNamed(parameters.get("fields"));
        this.queries = version.asking(Question.range(null).where(filter), exchange);
    }

    void tile(String address) throws IOException {
        Matcher numbers = ADDRESS.matcher(address);
        if (!numbers.matches()) {
            throw new Refusal(404, "a tile is at tiles/Z/X/Y.mvt, such as tiles/0/0/0.mvt");
        }
        Tile tile = new Tile(
                Integer.parseInt(numbers.group(1)),
                Integer.parseInt(numbers.group(2)),
                Integer.parseInt(numbers.group(3)));
        Tiler.Source source = new Tiler.Source(
                version.name,
                version.index,
                version.idProperty,
                version.isWgs84 ? null : version.toLonLat,
                box -> version.toIndex(box, queries, exchange.time),
                filter,
                fields);
        Tiler.Made made = new Tiler(source, tile, exchange.time).make();
        if (made.isThinned()) {
            exchange.response.getHeaders().put(THINNED, "true");
        }
        if (made.bytes().length == 0) {
            exchange.response.setStatus(HttpStatus.NO_CONTENT_204);
        } else {
            exchange.binary(TYPE, made.bytes());
        }
    }

    /** As TileJSON 3.0. */
    void describe() {
        Map<String, Object> types = new LinkedHashMap<>();
        (fields == null ? version.index.fields().stream() : fields.stream().map(Field::name))
                .forEach(name ->
                        types.put(name, typeOf(version.stored.column(name).type())));
        if (version.stored.hasKeys) {
            types.put(version.idProperty, "String");
        }
        Map<String, Object> document = Documents.object(
                "tilejson",
                "3.0.0",
                "name",
                version.name,
                "tiles",
                List.of(exchange.urlOf(version.name) + "/tiles/{z}/{x}/{y}.mvt" + parameters.asQuery(null)),
                "minzoom",
                0,
                "maxzoom",
                Tile.MAX_ZOOM,
                "vector_layers",
                List.of(Documents.object("id", version.name, "fields", types)));
        Envelope box = version.extent().intersection(new Envelope(-180, 180, -MAX_LATITUDE, MAX_LATITUDE));
        if (!box.isNull()) {
            document.put("bounds", Documents.sidesOf(box));
        }
        exchange.json(Exchange.JSON, document);
    }

    private static String typeOf(@Nullable FieldType type) {
        return type == null || type.kind() == FieldType.Kind.JSON
                ? "Mixed"
                : type.kind().isNumber() ? "Number" : type.kind() == FieldType.Kind.BOOLEAN ? "Boolean" : "String";
    }
}
