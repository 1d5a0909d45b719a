package io.gptree.server.tile;

import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The one layer of a tile, by version 2.1 of Mapbox's standard. Field numbers are those of its vector_tile.proto. */
final class TileLayer {
    private final Map<String, Integer> keys = new HashMap<>();
    private final Map<Object, Integer> values = new HashMap<>();
    private final Protobuf tables = new Protobuf();
    private final Protobuf features = new Protobuf();
    private final Protobuf tags = new Protobuf();
    private final Protobuf scratch = new Protobuf();

    TileLayer(String name) {
        tables.number(15, 2).text(1, name).number(5, Tile.EXTENT);
    }

    /** With room for the tag and the length that come before a layer. */
    int bytes() {
        return 6 + tables.length() + features.length();
    }

    /** For the next feature. A tile has no nulls. */
    void addProperty(String key, @Nullable Object given) {
        if (given == null) {
            return;
        }
        Object value = given instanceof byte[] binary ? HexFormat.of().formatHex(binary) : given;
        Integer keyNumber = keys.get(key);
        if (keyNumber == null) {
            keyNumber = keys.size();
            keys.put(key, keyNumber);
            tables.text(3, key);
        }
        Integer valueNumber = values.get(value);
        if (valueNumber == null) {
            valueNumber = values.size();
            values.put(value, valueNumber);
            tables.message(4, encode(value));
        }
        tags.varint(keyNumber).varint(valueNumber);
    }

    private Protobuf encode(Object value) {
        scratch.clear();
        if (value instanceof Long integer) {
            return scratch.number(6, Protobuf.zigzag(integer));
        } else if (value instanceof Double real) {
            return scratch.real(3, real);
        }
        return value instanceof Boolean flag ? scratch.number(7, flag ? 1 : 0) : scratch.text(1, value.toString());
    }

    /** Takes a negative id for none. A tile's feature has one kind of geometry, so one with points, lines and polygons becomes three. */
    void addFeature(long id, List<Commands> byKind) {
        for (int kind = 0; kind < byKind.size(); kind++) {
            if (byKind.get(kind).bytes() > 0) {
                scratch.clear();
                if (id >= 0) {
                    scratch.number(1, id);
                }
                if (tags.length() > 0) {
                    scratch.message(2, tags);
                }
                features.message(
                        2,
                        scratch.number(3, kind + 1).message(4, byKind.get(kind).encoded()));
            }
        }
        tags.clear();
    }

    /** The whole tile, which is empty if it has no feature. */
    byte[] finish() {
        return features.length() == 0
                ? new byte[0]
                : new Protobuf().message(3, tables.append(features)).toArray();
    }
}
