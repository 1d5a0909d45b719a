package io.gptree.io.geometry;

import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.Budget;
import io.gptree.io.text.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** Parses WKT and EWKT. It is several times faster than the JTS reader, bounds nesting, and refuses trailing text. */
public final class Wkt {
    private static final Pattern START = Pattern.compile(
            "(?i)\\s*(SRID=\\d+;\\s*)?((MULTI)?(POINT|LINESTRING|POLYGON|CURVE|SURFACE)|GEOMETRYCOLLECTION|LINEARRING"
                    + "|CIRCULARSTRING|COMPOUNDCURVE|CURVEPOLYGON)\\s*(Z|M|ZM)?\\s*"
                    + "(\\(\\s*([-+.(\\d]|NaN\\b|EMPTY|MULTI|POINT|LINE|POLYGON|GEOMETRY|CIRCULAR|COMPOUND|CURVE|$)|EMPTY)");

    private static final Pattern HEX_START = Pattern.compile(
            "\\s*(\\\\x|0x)?(01\\p{XDigit}{4}00\\p{XDigit}0|00\\p{XDigit}000\\p{XDigit}{4})\\p{XDigit}{8}");

    private final String text;
    private final Budget budget = new Budget();
    private int at;

    private Wkt(String text) {
        this.text = text;
    }

    /** Whether text starts as WKT or hexadecimal WKB does. */
    public static boolean looksLikeGeometry(String text) {
        return START.matcher(text).lookingAt() || HEX_START.matcher(text).lookingAt();
    }

    /** Parses WKT, or WKB in hexadecimal. An SRID ends up on the geometry. */
    public static Geometry parse(String text) {
        String trimmed = text.strip();
        return trimmed.startsWith("0") || trimmed.startsWith("\\x") ? Wkb.parseHex(trimmed) : new Wkt(trimmed).whole();
    }

    private Geometry whole() {
        int srid = 0;
        if (acceptWord("SRID")) {
            expect('=');
            int semicolon = text.indexOf(';', at);
            if (semicolon < 0 || !text.substring(at, semicolon).matches("-?\\d{1,9}")) {
                throw expected("an SRID and ';'");
            }
            srid = Integer.parseInt(text, at, semicolon, 10);
            at = semicolon + 1;
        }
        Geometry geometry = tagged(0);
        if (peek() != '\0' || at < text.length()) {
            throw expected("the end");
        }
        geometry.setSRID(srid);
        return geometry;
    }

    private Geometry tagged(int depth) {
        Geometries.checkDepth(depth);
        peek();
        int start = at;
        while (at < text.length() && Character.isLetter(text.charAt(at))) {
            at++;
        }
        if (at == start) {
            throw expected("a geometry type");
        }
        // No type's own name ends in Z or M.
        int end = at;
        while (end > start + 1 && end > at - 2 && "zZmM".indexOf(text.charAt(end - 1)) >= 0) {
            end--;
        }
        GeometryType type = GeometryType.ofName(text.substring(start, end));
        while (acceptWord("Z") || acceptWord("M")) {
            peek();
        }
        return body(type, depth);
    }

    private Geometry body(GeometryType type, int depth) {
        return switch (type) {
            case POINT -> path().point();
            case LINE_STRING -> path().line();
            case CIRCULAR_STRING -> Curves.straight(path().line());
            case COMPOUND_CURVE, CURVE_POLYGON, MULTI_CURVE ->
                Geometries.collection(type, list(() -> member(GeometryType.LINE_STRING, depth)));
            case MULTI_SURFACE -> Geometries.collection(type, list(() -> member(GeometryType.POLYGON, depth)));
            case POLYGON -> Geometries.polygon(list(() -> path().ring()));
            case MULTI_POINT -> Geometries.collection(type, list(this::memberPoint));
            case MULTI_LINE_STRING -> Geometries.collection(type, list(() -> path().line()));
            case MULTI_POLYGON -> Geometries.collection(type, list(() -> body(GeometryType.POLYGON, depth)));
            default -> Geometries.collection(type, list(() -> tagged(depth + 1)));
        };
    }

    /** Within a curve, a member of the plain type goes without its name. */
    private Geometry member(GeometryType plain, int depth) {
        return isAtBody() ? body(plain, depth) : tagged(depth + 1);
    }

    private boolean isAtBody() {
        return peek() == '(' || (peek() | 0x20) == 'e';
    }

    /** The points of a multi-point are written with brackets or without. */
    private Point memberPoint() {
        return (isAtBody() ? path() : vertex(new Geometries.PathBuilder(1))).point();
    }

    private <T> List<T> list(Supplier<T> member) {
        List<T> members = new ArrayList<>();
        if (!acceptWord("EMPTY")) {
            expect('(');
            do {
                budget.addMember();
                members.add(member.get());
            } while (accept(','));
            expect(')');
        }
        return members;
    }

    private Geometries.PathBuilder path() {
        Geometries.PathBuilder path = new Geometries.PathBuilder(15);
        if (!acceptWord("EMPTY")) {
            expect('(');
            do {
                vertex(path);
            } while (accept(','));
            expect(')');
        }
        return path;
    }

    private Geometries.PathBuilder vertex(Geometries.PathBuilder path) {
        double x = number();
        double y = number();
        int extra = 0;
        for (; extra < 2 && peek() != ',' && peek() != ')' && at < text.length(); extra++) {
            if (!acceptWord("NaN")) {
                number();
            }
        }
        budget.addVertex();
        return path.add(x, y, extra > 0);
    }

    private double number() {
        peek();
        int start = at;
        int end = start;
        while (end < text.length() && isOfNumber(text.charAt(end))) {
            end++;
        }
        if (end == start) {
            throw expected("a number");
        }
        at = end;
        return Values.coordinate(text, start, end);
    }

    private static boolean isOfNumber(char next) {
        return next > ')' && next != ',';
    }

    private char peek() {
        for (; at < text.length(); at++) {
            char next = text.charAt(at);
            if (next > ' ') {
                return next;
            }
        }
        return '\0';
    }

    private boolean accept(char wanted) {
        boolean found = peek() == wanted;
        at += found ? 1 : 0;
        return found;
    }

    private boolean acceptWord(String word) {
        boolean found = peek() >= 'A' && text.regionMatches(true, at, word, 0, word.length());
        at += found ? word.length() : 0;
        return found;
    }

    private void expect(char wanted) {
        if (!accept(wanted)) {
            throw expected("'" + wanted + "'");
        }
    }

    private BadRecordException expected(String what) {
        String found = at < text.length()
                ? BadRecordException.quote(text.substring(at, Math.min(text.length(), at + 20)))
                : "the end";
        return new BadRecordException("bad WKT: expected " + what + " at character " + (at + 1) + ", found " + found);
    }
}
