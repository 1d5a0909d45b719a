package io.gptree.format.internal.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Region;
import java.util.Arrays;

/**
 * The texts by which features are known, in a file whose ids are only positions. The section is the ids in the order of their keys'
 * hashes, which spares the writer from comparing long prefixes.
 */
public final class Keys {
    private final Packed ids;
    private final Features features;
    private final PropertyStore properties;
    private final int field;

    public Keys(Region section, Features features, PropertyStore properties, int field) {
        this.ids = new Packed(section, 0).requireCount(features.count(), features.count());
        this.features = features;
        this.properties = properties;
        this.field = field;
    }

    /** FNV-1a of its UTF-8. */
    public static long hash(String key) {
        long hash = 0xCBF2_9CE4_8422_2325L;
        for (byte next : key.getBytes(UTF_8)) {
            hash = (hash ^ next & 0xFF) * 0x100_0000_01B3L;
        }
        return hash;
    }

    public static int compare(String key, String other) {
        int byHash = Long.compare(hash(key), hash(other));
        return byHash != 0 ? byHash : Arrays.compareUnsigned(key.getBytes(UTF_8), other.getBytes(UTF_8));
    }

    public String ofRow(long row) {
        if (row >= 0 && properties.cursor().moveTo(row, field).value() instanceof String key) {
            return key;
        }
        throw ids.corrupt("a feature has no key");
    }

    /** The id that has a key, or -1. */
    public long find(String key) {
        long low = 0;
        long high = ids.count();
        while (low < high) {
            long middle = (low + high) >>> 1;
            int order = compare(key, keyAt(middle));
            if (order == 0) {
                return ids.get(middle);
            }
            low = order < 0 ? low : middle + 1;
            high = order < 0 ? middle : high;
        }
        return -1;
    }

    private String keyAt(long place) {
        return ofRow(features.find(ids.get(place)));
    }

    public void verify() {
        String previous = null;
        for (long place = 0; place < ids.count(); place++) {
            String key = keyAt(place);
            if (ids.get(place) < 0 || (previous != null && compare(previous, key) >= 0)) {
                throw ids.corrupt("the keys are out of order");
            }
            previous = key;
        }
    }
}
