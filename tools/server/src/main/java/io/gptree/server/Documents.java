package io.gptree.server;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.locationtech.jts.geom.Envelope;

/** What OGC API Features has a server say of itself and of its collections. */
final class Documents {
    static final String SCHEMA = "application/schema+json";
    static final String QUERYABLES = "http://www.opengis.net/def/rel/ogc/1.0/queryables";
    private static final String SORTABLES = "http://www.opengis.net/def/rel/ogc/1.0/sortables";
    private static final List<String> CLASSES = List.of(
            "ogcapi-features-1/1.0/conf/core",
            "ogcapi-features-1/1.0/conf/oas30",
            "ogcapi-features-1/1.0/conf/geojson",
            "ogcapi-features-2/1.0/conf/crs",
            "ogcapi-features-3/1.0/conf/queryables",
            "ogcapi-features-3/1.0/conf/filter",
            "ogcapi-features-3/1.0/conf/features-filter",
            "cql2/1.0/conf/cql2-text",
            "cql2/1.0/conf/basic-cql2",
            "cql2/1.0/conf/advanced-comparison-operators");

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
                "id",
                version.name,
                "title",
                version.name,
                "itemType",
                "feature",
                "crs",
                version.systems.stream().map(ClientSystem::uri).toList());
        Envelope box = version.extent();
        Map<String, Object> extent = object();
        if (!box.isNull()) {
            extent.put("spatial", object("bbox", List.of(sidesOf(box)), "crs", Parameters.CRS84));
        }
        if (!version.times.extent().isEmpty()) {
            extent.put("temporal", object("interval", List.of(version.times.extent())));
        }
        if (!extent.isEmpty()) {
            collection.put("extent", extent);
        }
        collection.put(
                "links",
                List.of(
                        link("self", Exchange.JSON, url),
                        link("items", Exchange.GEOJSON, url + "/items"),
                        link("describedby", SCHEMA, url + "/schema"),
                        link(QUERYABLES, SCHEMA, url + "/queryables"),
                        link(SORTABLES, SCHEMA, url + "/sortables"),
                        link("tilejson", Exchange.JSON, url + "/tilejson.json"),
                        // As GDAL spells and wants them.
                        link("describedBy", Schemas.XML, url + "/schema.xsd"),
                        link("queryables", Exchange.JSON, url + "/queryables?f=json&profile=gdal")));
        return collection;
    }

    static List<Double> sidesOf(Envelope box) {
        return List.of(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY());
    }
}
