package io.gptree.io.crs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The systems and datums of EPSG and Esri, from tables that {@code tools/io/scripts/make_tables.py} writes. Each is
 * read when it is first needed, and searched as text. Columns are separated by tabs:
 *
 * <pre>
 * systems  code, name, datum, prime meridian, unit; if projected, then method, "west" if an axis runs so, parameters
 *          or: code, name, and WKT or the code of its horizontal part
 * datums   code, name, semi-major axis, inverse flattening, all its names, shifts as in DatumShift.of
 * axes       for each, in order, its name, abbreviation, direction and any meridian that it runs along; the systems that have those
 * bases      a geographic system; the projected ones that start from it
 * meridians  name, degrees east of Greenwich
 * </pre>
 */
final class Registry {
    /** Codes for Web Mercator that were in use before it was registered. */
    private static final Set<String> WEB_MERCATOR = Set.of("900913", "3785", "102100", "102113");

    private static final Map<String, String> TABLES = new ConcurrentHashMap<>();

    /** A registered system's name, what it means, and the code of its horizontal part. */
    record Registered(String name, Meaning meaning, String horizontalCode) {}

    /** An axis as its system's definition has it. The meridian is for one that starts at a pole, and is otherwise NaN. */
    record Axis(String name, String abbreviation, String direction, double meridian) {}

    private Registry() {}

    /** By a code such as EPSG:27700. Databases give Esri's numbers as if they were EPSG's. */
    static @Nullable Registered system(String code) {
        String number = code.substring(code.indexOf(':') + 1);
        String[] row = lineWith("systems", '\n' + (WEB_MERCATOR.contains(number) ? "EPSG:3857" : code) + '\t');
        if (row == null) {
            return code.startsWith("EPSG:") && number.length() >= 5 ? system("ESRI:" + number) : null;
        }
        if (row.length == 3) {
            if (row[2].indexOf('[') < 0) {
                Registered horizontal = system(row[2]);
                return horizontal == null ? null : new Registered(row[1], horizontal.meaning, row[2]);
            }
            Meaning defined = Definitions.read(WktNode.parse(row[2]));
            return defined == null ? null : new Registered(row[1], defined, row[0]);
        }
        Datum datum = Objects.requireNonNull(datum(row[2], ""));
        Projection projection =
                row.length == 5 ? null : new Projection(row[5], parameters(row[7]), !row[6].isEmpty(), datum);
        return new Registered(
                row[1], new Meaning(datum, Double.parseDouble(row[3]), projection, Double.parseDouble(row[4])), row[0]);
    }

    /** Empty if they are not known. */
    static List<Axis> axes(String code) {
        String[] row = lineWith("axes", ' ' + code + ' ');
        return row == null
                ? List.of()
                : Stream.of(row[0].split(";", -1))
                        .map(axis -> axis.split("\\|", -1))
                        .map(axis -> new Axis(
                                axis[0],
                                axis[1],
                                axis[2],
                                axis[3].isEmpty() ? Double.NaN : Double.parseDouble(axis[3])))
                        .toList();
    }

    /** The geographic system that a projected one starts from. */
    static @Nullable Registered base(String code) {
        String[] row = lineWith("bases", ' ' + code + ' ');
        return row == null ? null : system(row[0]);
    }

    static @Nullable String meridianName(double degrees) {
        return table("meridians")
                .lines()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .filter(row -> Math.abs(Double.parseDouble(row[1]) - degrees) < 1e-7)
                .map(row -> row[0])
                .findFirst()
                .orElse(null);
    }

    /** By its code if that is known, and otherwise by its name. */
    static @Nullable Datum datum(String code, String name) {
        String[] row = code.isEmpty() ? null : lineWith("datums", '\n' + code + '\t');
        return row != null ? datumOf(row) : datumNamed(name);
    }

    private static @Nullable Datum datumNamed(String name) {
        String key = ' ' + Names.ofDatum(name) + ' ';
        String table = table("datums");
        for (int at = table.indexOf(key); at >= 0 && !key.isBlank(); at = table.indexOf(key, at + 1)) {
            String[] row = lineAt(table, at);
            if (row.length > 4 && row[4].contains(key)) {
                return datumOf(row);
            }
        }
        return null;
    }

    private static Datum datumOf(String[] row) {
        if (row[0].equals(Datum.WGS_84.key())) {
            return Datum.WGS_84;
        }
        List<DatumShift> shifts = Stream.of(row[5].split(";", -1))
                .filter(shift -> !shift.isEmpty())
                .map(shift -> DatumShift.of(Stream.of(shift.split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray()))
                .toList();
        return new Datum(row[0], row[1], Double.parseDouble(row[2]), Double.parseDouble(row[3]), shifts);
    }

    private static Map<String, Double> parameters(String pairs) {
        return Stream.of(pairs.split(" ", -1))
                .filter(pair -> !pair.isEmpty())
                .map(pair -> pair.split("=", -1))
                .collect(Collectors.toMap(pair -> pair[0], pair -> Double.valueOf(pair[1]), (first, second) -> first));
    }

    private static String @Nullable [] lineWith(String name, String start) {
        String table = table(name);
        int at = table.indexOf(start);
        return at < 0 ? null : lineAt(table, at + 1);
    }

    private static String[] lineAt(String table, int at) {
        return table.substring(table.lastIndexOf('\n', at) + 1, table.indexOf('\n', at))
                .split("\t", -1);
    }

    private static String table(String name) {
        return TABLES.computeIfAbsent(name + ".tsv", file -> {
            try (InputStream in = Objects.requireNonNull(Registry.class.getResourceAsStream(file), file)) {
                return new String(in.readAllBytes(), UTF_8);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }
}
