package io.gptree.server;

import io.gptree.format.value.JsonText;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.reader.Filter;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jetty.util.UrlEncoded;
import org.jspecify.annotations.Nullable;

/** The parameters in a URL. None is ever ignored. */
final class Parameters {
    static final String CRS84 = "http://www.opengis.net/def/crs/OGC/1.3/CRS84";

    private final Map<String, String> values = new LinkedHashMap<>();

    Parameters(@Nullable String query, Route route) {
        List<Map.Entry<String, String>> given = new ArrayList<>();
        try {
            if (query != null) {
                UrlEncoded.decodeUtf8To(
                        query,
                        0,
                        query.length(),
                        (name, value) -> given.add(Map.entry(name, value)),
                        false,
                        false,
                        false);
            }
        } catch (IllegalArgumentException e) {
            throw new Refusal(400, "the parameters are not percent-encoded UTF-8; write % as %25");
        }
        for (Map.Entry<String, String> parameter : given) {
            String name = parameter.getKey();
            if (!route.parameters.contains(name)) {
                throw new Refusal(
                        400,
                        "there is no parameter " + BadRecordException.quote(name) + " here, only "
                                + String.join(", ", route.parameters));
            } else if (values.put(name, parameter.getValue()) != null) {
                throw new Refusal(400, name + " is given twice");
            }
        }
        oneOf("f", "json", "geojson");
        if (query != null && has("filter") && query.indexOf('+') >= 0) {
            values.put("filter", Cql2.withPluses(require("filter"), rawValue(query, "filter")));
        }
    }

    private static String rawValue(String query, String name) {
        return Stream.of(query.split("&", -1))
                .filter(pair -> pair.startsWith(name + "="))
                .findFirst()
                .map(pair -> pair.substring(name.length() + 1))
                .orElse("");
    }

    @Nullable
    String get(String name) {
        return values.get(name);
    }

    boolean has(String name) {
        return values.containsKey(name);
    }

    String require(String name) {
        String value = values.get(name);
        if (value == null) {
            throw new Refusal(400, "the parameter " + name + " is missing");
        }
        return value;
    }

    @Nullable
    String oneOf(String name, String... choices) {
        String value = values.get(name);
        if (value != null && !List.of(choices).contains(value)) {
            throw refusal(name, String.join(" or ", choices));
        }
        return value;
    }

    /** A bare name is true. */
    boolean flag(String name, boolean otherwise) {
        return has(name) ? "".equals(get(name)) || "true".equals(oneOf(name, "true", "false")) : otherwise;
    }

    int count(String name, int otherwise, int most) {
        long count = integer(name, Math.min(otherwise, most));
        if (count < 1 || count > most) {
            throw refusal(name, "1 to " + most);
        }
        return (int) count;
    }

    /** One that is past the maximum is lowered to it, as the standard asks. */
    int limit(int otherwise, Limits limits) {
        boolean isPast = has("limit")
                && require("limit").matches("\\d{1,100}")
                && new BigInteger(require("limit")).compareTo(BigInteger.valueOf(limits.features())) > 0;
        return isPast ? limits.features() : count("limit", otherwise, limits.features());
    }

    long integer(String name, long otherwise) {
        try {
            return has(name) ? Long.parseLong(require(name)) : otherwise;
        } catch (NumberFormatException e) {
            throw refusal(name, "a whole number");
        }
    }

    @Nullable
    Filter filter() {
        boolean isDraft = "cql-text".equals(oneOf("filter-lang", "cql2-text", "cql-text"));
        // A filter has no coordinates, but QGIS names the system all the same.
        if (has("filter-crs") && !require("filter-crs").startsWith("http://www.opengis.net/def/crs/")) {
            throw refusal("filter-crs", "a system such as " + CRS84);
        }
        // The draft that GDAL 3.6 follows quotes as SQL does.
        return has("filter") ? Filter.parse(isDraft ? require("filter") : Cql2.toSql(require("filter"))) : null;
    }

    Refusal refusal(String name, String wanted) {
        return new Refusal(400, name + " takes " + wanted + ", not " + BadRecordException.quote(require(name)));
    }

    /** Those that say which features match, and not which of them to show or how. */
    String ofSearch() {
        Map<String, String> search = new TreeMap<>(values);
        search.keySet().removeAll(List.of("from", "limit", "fields", "geometry", "crs", "f"));
        return JsonText.append(new StringBuilder(), search).toString();
    }

    /** As they end a URL, perhaps with another start of the page. */
    String asQuery(@Nullable Long from) {
        Map<String, String> all = new LinkedHashMap<>(values);
        if (from != null) {
            all.put("from", from.toString());
        }
        return all.isEmpty()
                ? ""
                : all.entrySet().stream()
                        .map(parameter -> parameter.getKey() + "=" + Exchange.encode(parameter.getValue()))
                        .collect(Collectors.joining("&", "?", ""));
    }
}
