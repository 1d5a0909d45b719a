package io.gptree.server;

import io.gptree.format.FieldType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/** What OGC API Features has a server say of itself and of its collections. */
final class Documents {
    static final String SCHEMA = "application/schema+json";
    static final String QUERYABLES = "http://www.opengis.net/def/rel/ogc/1.0/queryables";
    private static final String DIALECT = "https://json-schema.org/draft/2020-12/schema";
    private static final List<String> CLASSES = List.of(
            "ogcapi-features-1/1.0/conf/core",
            "ogcapi-features-1/1.0/conf/oas30",
            "ogcapi-features-1/1.0/conf/geojson",
            "ogcapi-features-3/1.0/conf/queryables",
            "ogcapi-features-3/1.0/conf/filter",
            "ogcapi-features-3/1.0/conf/features-filter",
            "cql2/1.0/conf/cql2-text",
            "cql2/1.0/conf/basic-cql2");

    private Documents() {}

    /** Takes names and values in turn. */
    static Map<String, Object> object(Object... members) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < members.length; i += 2) {
            object.put((String) members[i], members[i + 1]);
        }
        return object;
    }

    static Map<String, Object> link(String relation, String type, String url) {
        return object("rel", relation, "type", type, "href", url);
    }

    static void landing(Exchange exchange) {
        String root = exchange.root();
        exchange.json(
                Exchange.JSON,
                object(
                        "title",
                        "GP-Tree",
                        "links",
                        List.of(
                                link("self", Exchange.JSON, root + "/"),
                                link("alternate", "text/html", root + "/"),
                                link("service-desc", OpenApi.TYPE, root + "/api"),
                                link("service-doc", "text/html", root + "/api.html"),
                                link("conformance", Exchange.JSON, root + "/conformance"),
                                link("data", Exchange.JSON, root + "/collections"))));
    }

    static void conformance(Exchange exchange) {
        exchange.json(
                Exchange.JSON,
                object(
                        "conformsTo",
                        CLASSES.stream()
                                .map("http://www.opengis.net/spec/"::concat)
                                .toList()));
    }

    static void collections(Exchange exchange, Collection<ServedIndex> served) {
        List<Object> all = new ArrayList<>();
        served.forEach(index -> index.read(version -> all.add(collection(exchange, version))));
        exchange.json(
                Exchange.JSON,
                object(
                        "collections",
                        all,
                        "links",
                        List.of(link("self", Exchange.JSON, exchange.root() + "/collections"))));
    }

    static Map<String, Object> collection(Exchange exchange, Version version) {
        String url = exchange.urlOf(version.name);
        Map<String, Object> collection = object(
                "id", version.name, "title", version.name, "itemType", "feature", "crs", List.of(Parameters.CRS84));
        Envelope box = version.extent();
        if (!box.isNull()) {
            List<Double> sides = List.of(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY());
            collection.put("extent", object("spatial", object("bbox", List.of(sides), "crs", Parameters.CRS84)));
        }
        collection.put(
                "links",
                List.of(
                        link("self", Exchange.JSON, url),
                        link("items", Exchange.GEOJSON, url + "/items"),
                        link("describedby", SCHEMA, url + "/schema"),
                        link(QUERYABLES, SCHEMA, url + "/queryables"),
                        // As GDAL 3.6 spells and wants those two.
                        link("describedBy", SCHEMA, url + "/schema?f=json"),
                        link("queryables", Exchange.JSON, url + "/queryables?f=json")));
        return collection;
    }

    /** The last member is from a draft that GDAL 3.6 follows. */
    static void queryables(Exchange exchange, Version version, boolean asPlainJson) {
        exchange.json(
                asPlainJson ? Exchange.JSON : SCHEMA,
                object(
                        "$schema",
                        DIALECT,
                        "$id",
                        exchange.urlOf(version.name) + "/queryables",
                        "type",
                        "object",
                        "title",
                        version.name,
                        "properties",
                        fieldsOf(version),
                        "additionalProperties",
                        false,
                        "queryables",
                        version.fields.keySet().stream()
                                .filter(name -> name.matches("[a-zA-Z_][\\w:]*"))
                                .map(name -> object("id", name))
                                .toList()));
    }

    /** GDAL 3.6 would cut every integer to 32 bits, so it is told that wider ones are numbers. */
    static void schema(Exchange exchange, Version version, boolean forOldGdal) {
        Map<String, Object> fields = fieldsOf(version);
        if (forOldGdal) {
            fields.replaceAll((name, schema) -> version.mayHaveWideIntegers(name) ? object("type", "number") : schema);
            // It takes a field of this name from the first page in any case, and would have it twice.
            fields.remove("id", object("type", "string"));
            fields.remove("id", schemaOf(FieldType.of(FieldType.Kind.INTEGER)));
        }
        exchange.json(
                SCHEMA,
                object(
                        "$schema",
                        DIALECT,
                        "type",
                        "object",
                        "title",
                        version.name,
                        "properties",
                        object("properties", object("type", "object", "properties", fields))));
    }

    private static Map<String, Object> fieldsOf(Version version) {
        Map<String, Object> described = new LinkedHashMap<>();
        version.fields.forEach((name, field) -> described.put(name, schemaOf(field.type())));
        return described;
    }

    private static Map<String, Object> schemaOf(@Nullable FieldType type) {
        return switch (type == null ? FieldType.Kind.TEXT : type.kind()) {
            case INTEGER -> object("type", "integer", "format", "int64");
            case DOUBLE, DECIMAL -> object("type", "number");
            case BOOLEAN -> object("type", "boolean");
            case DATE -> object("type", "string", "format", "date");
            case TIMESTAMP, TIMESTAMPTZ -> object("type", "string", "format", "date-time");
            default -> object("type", "string");
        };
    }
}
