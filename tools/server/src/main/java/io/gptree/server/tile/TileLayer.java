package io.gptree.server.tile;

import io.gptree.reader.FeatureCursor;

/** The one layer of a tile, by version 2.1 of Mapbox's standard. Field numbers are those of its vector_tile.proto. */
final class TileLayer {
    private final Protobuf tables = new Protobuf();
    private final Protobuf features = new Protobuf();
    private final Tags tags;

    TileLayer(Tiler.Source source) {
        tables.number(15, 2).text(1, source.name()).number(5, Tile.EXTENT);
        tags = new Tags(source, tables);
    }

    /** With room for the tag and the length that come before a layer. */
    int bytes() {
        return 6 + tables.length() + features.length();
    }

    boolean hasDroppedValue() {
        return tags.hasDroppedValue();
    }

    /** A tile's feature has one kind of geometry, so one with points, lines and polygons becomes three. */
    void add(FeatureCursor feature, Commands[] byKind) {
        long id = tags.idOf(feature);
        Protobuf properties = tags.of(feature);
        for (int kind = 0; kind < byKind.length; kind++) {
            if (byKind[kind].bytes() > 0) {
                int start = features.open(2);
                if (id >= 0) {
                    features.number(1, id);
                }
                if (properties.length() > 0) {
                    features.message(2, properties);
                }
                features.number(3, kind + 1).message(4, byKind[kind].encoded()).close(start);
            }
        }
    }

    /** The whole tile, which is empty if it has no feature. */
    byte[] finish() {
        return features.length() == 0 ? new byte[0] : Protobuf.messageOf(3, tables, features);
    }
}
