package io.gptree.server;

import static io.gptree.server.Documents.object;

import io.gptree.format.FieldType;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jetty.util.StringUtil;

/** The documents that list a collection's fields. */
final class Schemas {
    static final String XML = "application/xml";
    private static final String DIALECT = "https://json-schema.org/draft/2020-12/schema";

    private Schemas() {}

    /** GDAL misspells times in its filters, so it is not told that it may test those, and then does so itself. */
    static void queryables(Exchange exchange, Version version, Parameters parameters) {
        boolean forGdal = parameters.oneOf("profile", "gdal") != null;
        List<String> names = version.fields.keySet().stream()
                .filter(name -> !forGdal || !kindOf(version, name).isTime())
                .toList();
        Map<String, Object> document = listing(exchange, version, "queryables", names);
        // From a draft that GDAL 3.6 follows.
        document.put(
                "queryables",
                names.stream()
                        .filter(name -> name.matches("[a-zA-Z_][\\w:]*"))
                        .map(name -> object("id", name))
                        .toList());
        exchange.json(parameters.has("f") ? Exchange.JSON : Documents.SCHEMA, document);
    }

    static void sortables(Exchange exchange, Version version) {
        exchange.json(Documents.SCHEMA, listing(exchange, version, "sortables", version.index.indexedFields()));
    }

    private static Map<String, Object> listing(
            Exchange exchange, Version version, String route, Collection<String> names) {
        return object(
                "$schema",
                DIALECT,
                "$id",
                exchange.urlOf(version.name) + "/" + route,
                "type",
                "object",
                "title",
                version.name,
                "properties",
                fieldsOf(version, names),
                "additionalProperties",
                false);
    }

    static void ofFeature(Exchange exchange, Version version) {
        Map<String, Object> properties =
                object("type", "object", "properties", fieldsOf(version, version.fields.keySet()));
        exchange.json(
                Documents.SCHEMA,
                object(
                        "$schema",
                        DIALECT,
                        "type",
                        "object",
                        "title",
                        version.name,
                        "properties",
                        object("properties", properties)));
    }

    /** GDAL prefers this. From a JSON Schema it would take every integer to have 32 bits. */
    static void inXml(Exchange exchange, Version version) {
        exchange.setType(XML);
        exchange.text.append("""
                <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:gml="http://www.opengis.net/gml" elementFormDefault="qualified">
                <xs:import namespace="http://www.opengis.net/gml"/>
                <xs:element name="feature" type="featureType" substitutionGroup="gml:_Feature"/>
                <xs:complexType name="featureType"><xs:complexContent><xs:extension base="gml:AbstractFeatureType"><xs:sequence>
                """);
        for (String name : version.fields.keySet()) {
            // GDAL takes a first field of this name from the first page in any case, and would have it twice.
            if (!name.equals("id")
                    || !(version.stored.hasKeys
                            || name.equals(version.index.fields().get(0)))) {
                exchange.text.append("<xs:element name=\"%s\" type=\"xs:%s\" minOccurs=\"0\" nillable=\"true\"/>\n"
                        .formatted(StringUtil.sanitizeXmlString(name), xmlTypeOf(kindOf(version, name))));
            }
        }
        exchange.text.append("</xs:sequence></xs:extension></xs:complexContent></xs:complexType></xs:schema>\n");
    }

    private static FieldType.Kind kindOf(Version version, String field) {
        FieldType type = version.stored.column(field).type();
        return type == null ? FieldType.Kind.TEXT : type.kind();
    }

    private static Map<String, Object> fieldsOf(Version version, Collection<String> names) {
        Map<String, Object> described = new LinkedHashMap<>();
        names.forEach(name -> described.put(name, jsonTypeOf(kindOf(version, name))));
        return described;
    }

    private static Map<String, Object> jsonTypeOf(FieldType.Kind kind) {
        return switch (kind) {
            case INTEGER -> object("type", "integer", "format", "int64");
            case DOUBLE, DECIMAL -> object("type", "number");
            case BOOLEAN -> object("type", "boolean");
            case DATE -> object("type", "string", "format", "date");
            case TIMESTAMP, TIMESTAMPTZ -> object("type", "string", "format", "date-time");
            default -> object("type", "string");
        };
    }

    private static String xmlTypeOf(FieldType.Kind kind) {
        return switch (kind) {
            case INTEGER -> "long";
            case DOUBLE, DECIMAL -> "double";
            case BOOLEAN -> "boolean";
            case DATE -> "date";
            case TIMESTAMP, TIMESTAMPTZ -> "dateTime";
            default -> "string";
        };
    }
}
